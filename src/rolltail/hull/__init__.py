"""A hull section: its shape, and what it does in still water and small waves."""
