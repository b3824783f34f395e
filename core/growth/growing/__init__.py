"""Steps forward: the families and classes that grow from shorter sets."""
