"""What pyproject.toml cannot say: the optional accelerator, and where the suite's data goes."""

import sysconfig

from setuptools import Extension, find_namespace_packages, setup

DATA = "glshim.conformance.data"
accelerator = Extension(
    "glshim.driver._accelerate", ["native/accelerate.c"], optional=True, py_limited_api=True
)
stable_abi = not sysconfig.get_config_var("Py_GIL_DISABLED")

setup(
    packages=[
        *find_namespace_packages(include=["glshim", "glshim.*"], exclude=["*__pycache__"]),
        *(DATA, f"{DATA}.baselines", f"{DATA}.cases"),
    ],
    package_dir={"glshim": "glshim", DATA: "conformance"},
    ext_modules=[accelerator] if stable_abi else [],
    options={"bdist_wheel": {"py_limited_api": "cp310"}} if stable_abi else {},
)
