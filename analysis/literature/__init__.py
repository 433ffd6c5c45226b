"""The CFD against published measurements that owe nothing to the welded joints."""
