/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "solver.h"

namespace ns3::nc
{

void
Solver::Solve(const Task& task)
{
    m_task = &task;
    if (task.peels)
    {
        m_order.Peel(task.equations, task.slotOf, task.packets, task.work);
    }
    else
    {
        m_order.PeelNothing(task.equations, task.slotOf, task.packets);
    }
    const size_t columns = m_order.inactive.size();
    m_size = task.arithmetic.RowSize(columns);
    m_placeOf.assign(task.packets, NOWHERE);
    for (size_t column = 0; column < columns; ++column)
    {
        m_placeOf[m_order.inactive[column]] = column;
    }
    if (task.packets > m_columns.size())
    {
        m_columns.resize(task.packets);
        m_lists.resize(3 * (task.packets + 1));
    }
    TakeSteps();
    SolveCore();
    Correct();
}

inline Solver::Parts
Solver::Split(size_t row)
{
    const auto makeList = [this](size_t number) {
        Term* first = &m_lists[number * (m_task->packets + 1)];
        return Terms{first, first};
    };
    Parts parts{makeList(0), makeList(1), makeList(2), 0};
    const uint16_t* slotOf = m_task->slotOf;
    const uint16_t* placeOf = m_placeOf.data();
    const auto terms = m_task->equations.GetTerms(row);
    for (const auto [packet, coefficient] : terms) // without a branch, which would be mispredicted
    {
        const uint16_t slot = slotOf[packet];
        const uint16_t place = placeOf[packet];
        const size_t held = 1 - slot / UNSOLVED;
        const size_t placed = 1 - place / NOWHERE;
        *parts.held.end = {slot, coefficient};
        *parts.provisional.end = *parts.inactive.end = {place, coefficient};
        parts.held.end += held;
        parts.provisional.end += placed & held;
        parts.inactive.end += placed & ~held;
        parts.pivot |= coefficient & ((held | placed) - 1);
    }
    m_task->work.steps += 20 + 6 * terms.size();
    return parts;
}

inline void
Solver::AddDependence(uint8_t* row, const Parts& parts)
{
    const RowArithmetic& rows = m_task->arithmetic;
    const auto [first, end] = parts.provisional;
    std::for_each(parts.inactive.first, parts.inactive.end, [&, size = m_size](Term term) {
        rows.Set(row, size, term.packet, term.coefficient);
    });
    rows.AddRows(row, m_dependence.data(), m_size, first, end);
    m_task->work.coefficientBytes += rows.Weigh(m_size) * (end - first);
}

void
Solver::TakeSteps()
{
    const RowArithmetic& rows = m_task->arithmetic;
    const Field& field = rows.GetField();
    m_provisional.clear();
    m_terms.resize(std::max(m_terms.size(), m_task->equations.GetWeight()));
    m_dependence.assign(m_order.steps.size() * m_size, 0);
    m_kept = m_terms.data();
    for (const auto [row, packet] : m_order.steps)
    {
        Parts parts = Split(row);
        const uint16_t slot = m_task->slotOf[packet] = m_task->equations.GetSlot(row);
        const Element inverse = field.Divide(1, parts.pivot);
        m_task->reduce(slot, parts.held.first, parts.held.end, inverse);

        const uint16_t provisional = parts.provisional.end - parts.provisional.first;
        const uint16_t inactive = parts.inactive.end - parts.inactive.first;
        if (provisional + inactive == 0)
        {
            continue;
        }
        const uint32_t firstTerm = m_kept - m_terms.data();
        const auto keep = [&, scale = field.Negate(inverse)](Terms list) {
            Term* first = m_kept;
            m_kept = std::transform(list.first, list.end, first, [&](Term term) {
                return Term{term.packet, field.Multiply(term.coefficient, scale)};
            });
            return Terms{first, m_kept};
        };
        parts.provisional = keep(parts.provisional);
        parts.inactive = keep(parts.inactive);
        uint8_t* dependence = &m_dependence[m_provisional.size() * m_size];
        AddDependence(dependence, parts);

        // To take the step again, it must be undone first.
        const bool repeats = 2U * provisional + inactive < rows.CountNonZero(dependence, m_size);
        m_placeOf[packet] = m_provisional.size();
        m_provisional.emplace_back() = {slot, provisional, inactive, repeats, firstTerm};
    }
}

void
Solver::SolveCore()
{
    const auto& core = m_order.core;
    m_factors.Reset(m_task->arithmetic, core.size());
    m_held.resize(core.size());
    for (size_t row = 0; row < core.size(); ++row)
    {
        const Parts parts = Split(core[row]);
        AddDependence(m_factors.Row(row), parts);
        m_held[row] = {m_kept, std::copy(parts.held.first, parts.held.end, m_kept)};
        m_kept = m_held[row].end;
    }
    m_factors.Factorise(m_task->work);

    const auto slotOfRow = [&](size_t row) { return m_task->equations.GetSlot(core[row]); };
    Terms terms{m_lists.data(), m_lists.data()};
    const auto subtract = [&](size_t row, Element factor) {
        *terms.end++ = {slotOfRow(row), factor};
    };
    const auto& steps = m_factors.GetSteps();
    for (const auto& step : steps)
    {
        terms.end = std::copy(m_held[step.row].first, m_held[step.row].end, terms.first);
        m_factors.ForEachEarlier(step, subtract);
        const Element inverse = m_task->arithmetic.GetField().Divide(1, step.pivot);
        m_task->reduce(slotOfRow(step.row), terms.first, terms.end, inverse);
    }
    for (auto step = steps.rbegin(); step != steps.rend(); ++step)
    {
        terms.end = terms.first;
        m_factors.ForEachLater(*step, subtract);
        m_task->reduce(slotOfRow(step->row), terms.first, terms.end, 1);
    }
    for (const auto& step : steps)
    {
        m_task->slotOf[m_order.inactive[step.column]] = slotOfRow(step.row);
    }
}

void
Solver::Correct()
{
    // The fields of payloads have characteristic 2, so the signs do not matter here.
    const RowArithmetic& rows = m_task->arithmetic;
    const auto slotOfColumn = [this](size_t column) {
        return m_task->slotOf[m_order.inactive[column]];
    };
    for (auto packet = m_provisional.rbegin(); packet != m_provisional.rend(); ++packet)
    {
        if (packet->repeats)
        {
            Term* first = &m_terms[packet->firstTerm];
            Term* inactive = first + packet->provisionalTerms;
            std::for_each(first, inactive, [this](Term& term) {
                term.packet = m_provisional[term.packet].slot;
            });
            std::for_each_n(inactive, packet->inactiveTerms, [&](Term& term) {
                term.packet = slotOfColumn(term.packet);
            });
            m_task->reduce(packet->slot, first, inactive, 1);
        }
    }
    for (size_t row = 0; row < m_provisional.size(); ++row)
    {
        const Provisional& packet = m_provisional[row];
        if (packet.repeats)
        {
            const Term* first = &m_terms[packet.firstTerm];
            const Term* end = first + packet.provisionalTerms + packet.inactiveTerms;
            m_task->reduce(packet.slot, first, end, 1);
            continue;
        }
        const uint8_t* dependence = &m_dependence[row * m_size];
        const Term* end = std::transform(m_columns.data(),
                                         rows.ListNonZero(dependence, m_size, m_columns.data()),
                                         m_lists.data(),
                                         [&](uint16_t column) {
                                             return Term{slotOfColumn(column),
                                                         rows.At(dependence, m_size, column)};
                                         });
        m_task->reduce(packet.slot, m_lists.data(), end, 1);
    }
}

} // namespace ns3::nc
