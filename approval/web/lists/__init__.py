"""The long lists and their filters, for pages and the API alike."""
