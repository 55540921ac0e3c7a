# SPDX-License-Identifier: GPL-2.0-only
"""Parameter sweeps and plots for the coded-broadcast programs; see doc/campaigns.rst."""
