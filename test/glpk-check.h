/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_GLPK_CHECK_H
#define NC_GLPK_CHECK_H

#ifdef NC_HAVE_GLPK

#include "../model/algebra/packet-sets.h"

#include "ns3/nc-hitting-set.h"

#include <cmath>
#include <glpk.h>
#include <stdexcept>

namespace ns3::nc::test
{

/// @return the size of a minimum hitting set, by GLPK's integer optimiser
inline size_t
GlpkHittingSetSize(const SetFamily& sets)
{
    glp_prob* problem = glp_create_prob();
    const int packets = sets[0]->size();
    glp_add_cols(problem, packets);
    for (int column = 1; column <= packets; ++column)
    {
        glp_set_col_kind(problem, column, GLP_BV);
        glp_set_obj_coef(problem, column, 1);
    }
    const std::vector<double> ones(packets + 1, 1);
    for (const PacketSet* set : sets)
    {
        std::vector<int> columns{0}; // GLPK counts from 1.
        ForEachMember(*set, [&](uint32_t packet) { columns.push_back(packet + 1); });
        const int row = glp_add_rows(problem, 1);
        glp_set_row_bnds(problem, row, GLP_LO, 1, 0);
        glp_set_mat_row(problem, row, columns.size() - 1, columns.data(), ones.data());
    }
    glp_iocp settings;
    glp_init_iocp(&settings);
    settings.presolve = GLP_ON;
    settings.msg_lev = GLP_MSG_OFF;
    const bool solved = glp_intopt(problem, &settings) == 0 && glp_mip_status(problem) == GLP_OPT;
    const size_t size = std::lround(glp_mip_obj_val(problem));
    glp_delete_prob(problem);
    if (!solved)
    {
        throw std::runtime_error("GLPK found no optimum");
    }
    return size;
}

} // namespace ns3::nc::test

#endif // NC_HAVE_GLPK

#endif // NC_GLPK_CHECK_H
