// SPDX-License-Identifier: GPL-2.0-only
#include "nc-hitting-set.h"
