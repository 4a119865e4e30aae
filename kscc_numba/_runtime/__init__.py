"""What a running call needs: memory, checks of sizes, the work meter, threads and progress."""
