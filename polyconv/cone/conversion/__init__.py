"""The methods that find the extreme rays of a `Problem`: primitive, each once, in any order."""
