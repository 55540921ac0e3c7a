/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_SOLVER_H
#define NC_SOLVER_H

#include "factorisation.h"
#include "triangulation.h"

#include <functional>

namespace ns3::nc
{

/**
 * Finds the row operations that turn the slots of stored equations into source packets, in place.
 *
 * 1. The steps of a Triangulation are taken as if the inactive packets were zero. A packet that
 *    depends on them is *provisional*, and a row of coefficients says how it depends on them.
 * 2. The core, less these packets, is solved by a Factorisation.
 * 3. Each provisional packet is corrected.
 *
 * One solver serves many decoders in turn, and keeps its memory.
 */
class Solver
{
  public:
    /// Sets a slot to a scale times (itself - some terms), in which a slot stands for the packet.
    using Reduce = std::function<void(uint16_t, const Term*, const Term*, Element)>;

    /// What is to be solved.
    struct Task
    {
        const RowArithmetic& arithmetic;
        const Equations& equations; ///< they determine the unsolved packets
        uint16_t* slotOf;           ///< by packet, or UNSOLVED; Solve() fills it in
        size_t packets;
        bool peels; ///< if not, all the equations are the core
        Reduce reduce;
        Work& work; ///< gets all but the work on payloads
    };

    void Solve(const Task& task);

  private:
    /// A list with room for a term of each packet.
    struct Terms
    {
        Term* first;
        Term* end;
    };

    /// The terms of an equation, by their kind.
    struct Parts
    {
        Terms held;        ///< solved and provisional packets, by slot
        Terms provisional; ///< by row of m_dependence
        Terms inactive;    ///< by column
        Element pivot;     ///< the coefficient of the one packet that is none of these
    };

    /// A provisional packet. Its terms are divided by its pivot.
    struct Provisional
    {
        uint16_t slot;
        uint16_t provisionalTerms;
        uint16_t inactiveTerms;
        bool repeats;       ///< whether to correct it by taking its step again
        uint32_t firstTerm; ///< in m_terms: the provisional terms, then the inactive ones
    };

    /// @return the terms of equation \p row, in lists that last until the next call
    Parts Split(size_t row);

    /// Write to the zero \p row how the sum of the \p parts depends on the inactive packets.
    void AddDependence(uint8_t* row, const Parts& parts);

    void TakeSteps();
    void SolveCore();
    void Correct();

    static constexpr uint16_t NOWHERE = 0x8000;

    const Task* m_task{nullptr};
    Triangulation m_order;
    Factorisation m_factors;
    size_t m_size{0};                ///< of a row over the inactive packets, in bytes
    std::vector<uint16_t> m_placeOf; ///< by packet: its column if inactive, its row if provisional
    std::vector<Provisional> m_provisional; ///< by row
    std::vector<uint8_t> m_dependence;      ///< likewise
    std::vector<Terms> m_held;              ///< by row of the core: see Parts
    std::vector<Term> m_terms;              ///< those of m_provisional and m_held
    Term* m_kept{nullptr};                  ///< the end of those
    std::vector<Term> m_lists;              ///< see Split()
    std::vector<uint16_t> m_columns;
};

} // namespace ns3::nc

#endif // NC_SOLVER_H
