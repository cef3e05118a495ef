"""What pages and API share: the long lists, files as responses, and the design form."""
