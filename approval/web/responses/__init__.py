"""Files and pictures as HTTP responses, for pages and the API alike."""
