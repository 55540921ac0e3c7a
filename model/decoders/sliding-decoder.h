/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_SLIDING_DECODER_H
#define NC_SLIDING_DECODER_H

#include "sliding-system.h"

#include <deque>
#include <memory>

namespace ns3::nc
{

/**
 * Decodes a stream from its symbols, and from combinations of them, in any order. A symbol is
 * decoded as soon as the packets so far allow it. Symbols are numbered from 0, without end.
 */
class SlidingDecoder
{
  public:
    /// A symbol that has become known.
    struct Known
    {
        uint64_t number;
        std::shared_ptr<const Symbol> bytes;
    };

    /// Begin with symbol number \p first.
    explicit SlidingDecoder(uint64_t first)
        : m_base(first)
    {
    }

    /// Note that the symbols below \p end exist.
    void Extend(uint64_t end);

    /// Want no symbol below \p oldest any more.
    void Forget(uint64_t oldest);

    /**
     * Take in a combination, which lies within MAX_SPAN symbols.
     * @param first the symbol that packet 0 of the \p vector stands for
     * @param[out] known gets the symbols that it decodes
     * @return whether it was innovative. It is not if it has a symbol that has been forgotten.
     */
    bool Add(uint64_t first, const CodingVector& vector, Symbol payload, std::vector<Known>& known);

    /// @return the number after the last symbol that is known to exist
    uint64_t GetEnd() const
    {
        return m_base + m_symbols.size();
    }

    /// @return what is lacking
    const SlidingSystem& GetSystem() const
    {
        return m_system;
    }

    uint64_t GetRowOperations() const
    {
        return m_sum.GetRowOperations();
    }

  private:
    /// Drop the known symbols that no useful combination can have.
    void Trim();

    SlidingSystem m_system;
    SymbolSum m_sum;
    uint64_t m_base;                                     ///< the number of the first in m_symbols
    uint64_t m_oldest{0};                                ///< see Forget()
    std::deque<std::shared_ptr<const Symbol>> m_symbols; ///< null if lacking or forgotten
};

} // namespace ns3::nc

#endif // NC_SLIDING_DECODER_H
