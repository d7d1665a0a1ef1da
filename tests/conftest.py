from hypothesis import HealthCheck, settings

import sage_nps  # noqa: F401  (adds the methods, and starts Sage before any test module needs it)

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")
