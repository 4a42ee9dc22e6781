"""Only the optional C accelerator is declared here. The rest is in pyproject.toml."""

import sysconfig

from setuptools import Extension, setup

accelerator = Extension(
    "glshim.driver._accelerate", ["native/accelerate.c"], optional=True, py_limited_api=True
)
if sysconfig.get_config_var("Py_GIL_DISABLED"):  # these builds have no stable ABI
    setup()
else:
    setup(ext_modules=[accelerator], options={"bdist_wheel": {"py_limited_api": "cp310"}})
