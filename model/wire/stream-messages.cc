/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "stream-messages.h"

#include "wire.h"

namespace ns3::nc
{

Symbol
Piece::Pack(const uint8_t* bytes) const
{
    const auto write = [this](WireWriter out) {
        out.Varint(size << 1 | (pieces > 1));
        out.Varint(datagram);
        out.Fixed(birthUs, 4);
        if (pieces > 1)
        {
            out.Varint(pieces);
            out.Varint(index);
        }
        return out.GetSize();
    };
    Buffer fields;
    fields.AddAtStart(write(WireWriter()));
    write(WireWriter(fields.Begin()));
    Symbol symbol(fields.GetSize() + size);
    std::copy_n(bytes, size, symbol.data() + fields.CopyData(symbol.data(), fields.GetSize()));
    return symbol;
}

std::optional<Piece>
Piece::Unpack(const Symbol& symbol)
{
    Buffer fields;
    fields.AddAtStart(std::min<size_t>(symbol.size(), 2 * ROOM));
    std::for_each_n(symbol.begin(), fields.GetSize(), [at = fields.Begin()](uint8_t byte) mutable {
        at.WriteU8(byte);
    });
    WireReader in(fields.Begin());
    Piece piece;
    const uint32_t code = in.Varint(2 * MAX_DATAGRAM_SIZE + 1);
    piece.size = code / 2;
    piece.datagram = in.Varint(MAX_STREAM_NUMBER);
    piece.birthUs = in.Fixed(4);
    if (code % 2 == 1)
    {
        piece.pieces = in.Varint(MAX_DATAGRAM_SIZE);
        piece.index = in.Varint(MAX_DATAGRAM_SIZE);
        in.Require(piece.pieces > 1 && piece.index < piece.pieces);
    }
    piece.offset = in.GetSize();
    const bool sound = piece.offset > 0 && piece.offset + piece.size <= symbol.size();
    return sound ? std::optional(piece) : std::nullopt;
}

} // namespace ns3::nc
