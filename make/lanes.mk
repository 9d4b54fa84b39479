# Compilers warn that targets pass vectors differently, but every function of geometry/base/lanes.h
# is inlined, so none is ever passed.
WARNINGS += -Wno-psabi
