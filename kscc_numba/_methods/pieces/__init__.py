"""The work stack that all methods share: the driver, its pieces and their memory."""
