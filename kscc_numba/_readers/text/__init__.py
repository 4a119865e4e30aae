"""What all text formats are made of: lines, fields, ids and weights."""
