/* Makes the release of a Python object a call. Inline, it is a branch in thousands of places of the
 * generated C, which take GCC almost a tenth of its time. No search's loop holds such objects. */
#pragma once
#include <Python.h>

#undef Py_DECREF
#undef Py_XDECREF
#define Py_DECREF(object) Py_DecRef((PyObject *)(object))
#define Py_XDECREF(object) Py_DecRef((PyObject *)(object))
