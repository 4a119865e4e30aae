"""The methods of the paper: basic, hierarchical and local."""
