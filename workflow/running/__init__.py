"""Starting, following and cleaning up after a run."""
