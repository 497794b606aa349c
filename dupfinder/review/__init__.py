"""The user's word on a result: marks, rules, protection and decisions. It moves no file."""
