"""The methods that find components for one k."""
