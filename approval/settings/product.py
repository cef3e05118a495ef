"""Settings of the approval work itself."""

from approval.settings import environment

SOCIETY_NAME = environment.text("ICEPROP_SOCIETY_NAME", "Iceprop")
SOCIETY_LOGO = environment.text("ICEPROP_SOCIETY_LOGO")  # A PNG or JPEG file.
APPROVAL_PREFIX = environment.text("ICEPROP_APPROVAL_PREFIX", "IP")[:30]
SIGNING_CERTIFICATE = environment.text("ICEPROP_SIGNING_CERTIFICATE")  # A PKCS #12 file.
SIGNING_PASSWORD = environment.text("ICEPROP_SIGNING_PASSWORD")
TIMESTAMP_URL = environment.text("ICEPROP_TIMESTAMP_URL")
SIGNING_ROOTS = environment.text("ICEPROP_SIGNING_ROOTS")  # A PEM file.
