"""What the commands' flags share.

flags         the groups of flags that several commands take
values        parses and checks a flag's value
unused_flags  warns of a flag that cannot apply
person        the person whom the flags name
resolve       turns flags into settings and recordings
"""
