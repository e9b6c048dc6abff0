"""Series as ranks within their seasons."""
