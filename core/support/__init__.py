"""Arrays, the kernel compiler, the cache, errors and wording. No mathematics."""
