-- Copyright (c) 2026 The coded-broadcast authors
--
-- SPDX-License-Identifier: GPL-2.0-only
--
-- A Wireshark dissector for the messages of doc/wire-format.rst:
--
--     wireshark -X lua_script:coded-broadcast.lua air-0-0.pcap
--
-- It reads a message by the rules of model/wire/, and only then adds it to Wireshark's tree. So the
-- same code can tell whether a datagram on an unknown port is a message at all.
--
-- It runs on Lua 5.2 to 5.4. Lua 5.2 has neither bit operators nor 64-bit integers, so bits are
-- taken by division, and large numbers are Wireshark's UInt64.

local proto = Proto("codedbroadcast", "Coded Broadcast")

local DEFAULT_PORT = 9100
local MAX_UINT32 = 0xffffffff
local MAX_INT64 = UInt64.max():rshift(1)
local MAX_PACKETS = 2048
local MAX_PACKET_SIZE = 60000
local MAX_GENERATION_BYTES = 0x1000000
local MAX_INDEX = 0x80000000
local MAX_NODE_ID = MAX_UINT32 - 2048
local MAX_LIST_BYTES = 160
local LIST_GAP = 32
local MAX_SPACING_NS = UInt64(1):lshift(42) - 1
local REPORT_WINDOW = 8192
local MAX_STREAM_NUMBER = UInt64(1):lshift(61)
local MAX_STREAM_WINDOW = 32768
local MAX_STREAM_US = 1000000000
local MAX_DATAGRAM_SIZE = 65507
local MAX_SPAN = 512
local MAX_CALLS = 8
local LOSS_SAMPLE = 64

local STREAM_PACKET, STREAM_REPORT, DATA_PACKET, REPORT = 0xcb, 0xcc, 0xcd, 0xce
local MAGICS = {
    [STREAM_PACKET] = "Packet of a stream",
    [STREAM_REPORT] = "Report on a stream",
    [DATA_PACKET] = "Data packet",
    [REPORT] = "Report",
}
local INDEX, SPARSE, DENSE, SEED = 0, 1, 2, 3
local FORMS = { [0] = "Index", "Sparse", "Dense", "Seed" }
local DECODERS = { [0] = "Elimination", "Peeling", "Instant", "Inactivation" }
local FEEDBACKS = { [0] = "None", "Ack", "Cumulative", "Done" }
local ACK, STATE, DONE = 1, 2, 3
local REPORT_KINDS = { [0] = "Hello", "Ack", "State", "Done", "Echo" }
local SYMBOL, REPAIR, ANSWER = 1, 2, 3
local STREAM_KINDS = { [0] = "Probe", "Symbol", "Repair", "Answer" }

---------------------------------------------------------------------------------------------------
-- The fields

local fields = {} -- Wireshark's object for each name
local masks = {} -- the mask of each field that takes only some bits of a byte

local function declare(kind, name, ...)
    fields[name] = ProtoField[kind]("codedbroadcast." .. name, ...)
end

local function part(name, label)
    declare("none", name, label)
end

local function number(name, label)
    declare("uint32", name, label)
end

local function large(name, label)
    declare("uint64", name, label)
end

local function bytes(name, label)
    declare("bytes", name, label)
end

local function flag(name, label, mask)
    masks[name] = mask
    declare("bool", name, label, mask and 8 or base.NONE, nil, mask)
end

local function bits(name, label, mask, meanings)
    masks[name] = mask
    declare("uint8", name, label, base.DEC, meanings, mask)
end

declare("uint8", "magic", "Message", base.HEX, MAGICS)
declare("uint8", "flags", "Flags", base.HEX)
number("transfer", "Transfer")
number("source", "Source")
number("user", "User")
number("generation", "Generation")
number("pass", "Pass")
flag("resumes", "The pass resumes")
declare("uint32", "content", "Content", base.HEX)
number("stamp", "Stamp (us)")
large("count", "Count")
bytes("payload", "Payload")
bytes("trailer", "Bytes after the message")

bits("data.form", "Form of the vector", 0x03, FORMS)
bits("data.decoder", "Decoder", 0x0c, DECODERS)
flag("data.has_poll", "A poll follows", 0x10)
flag("data.discovering", "The source is discovering", 0x20)
flag("data.probe", "Probe", 0x40)
flag("data.has_stamp", "A stamp follows", 0x80)
large("data.length", "Length of the transfer")
number("data.packet_size", "Packet size")
number("data.generation_size", "Generation size (N)")
number("data.field_size", "Field size (q)")
number("data.index", "Index")
declare("uint32", "data.checksum", "Checksum", base.HEX)
declare("uint32", "data.seal", "Seal", base.HEX)
flag("data.unused", "Unused bit of the count")

part("vector", "Vector")
number("vector.back", "Back from the end")
large("vector.first", "First symbol")
number("vector.terms", "Terms")
number("vector.seed", "Seed")
number("vector.gap", "Gap")
number("vector.packet", "Packet")
large("vector.symbol", "Symbol")
number("vector.coefficient", "Coefficient")
number("vector.weight", "Weight")

part("poll", "Poll")
declare("uint8", "poll.kind", "Kind", base.HEX)
bits("poll.feedback", "Feedback", 0x03, FEEDBACKS)
bits("poll.countdown", "Further packets with this poll", 0x1c)
flag("poll.sample", "Sample", 0x20)
flag("poll.has_trim", "A trim follows", 0x40)
flag("poll.exhaustive", "It names every unfinished sink", 0x80)
number("poll.generation", "Generation")
number("poll.pass", "Pass")
number("poll.horizon", "Horizon")
number("poll.delay", "Delay (us)")
number("poll.slot", "Slot (us)")
number("poll.trim", "Trim (ns)")
number("poll.size", "Size of the bitmap")
number("poll.first", "First node id")
bytes("poll.bitmap", "Bitmap")
number("poll.user", "Polled user")
number("poll.confirmed", "Confirmed user")

bits("report.kind", "Kind", 0x0f, REPORT_KINDS)
flag("report.has_life", "A life follows", 0x10)
flag("report.has_room", "A relay's room follows", 0x20)
flag("report.has_echo", "An echo follows", 0x40)
flag("report.has_spacing", "A spacing follows", 0x80)
number("report.decoded", "Decoded generations")
large("report.life", "Life")
number("report.room_from", "Room from")
number("report.room_end", "Room end")
large("report.spacing", "Spacing (ns)")
number("report.horizon", "Horizon")
number("report.rank", "Rank")
number("report.heard", "Heard")
bytes("report.bitmap", "Bitmap")
number("report.holds", "Holds the packet with index")

part("echo", "Echo")
number("echo.stamp", "Stamp (us)")
number("echo.held", "Held (us)")
number("echo.queue", "Queue (us)")
number("echo.standing", "Standing queue (us)")
number("echo.disorder", "Disorder (us)")
large("echo.count", "Count")
flag("echo.probe", "That packet was a probe")
number("echo.arrived", "Arrived")

bits("stream.kind", "Kind", 0x03, STREAM_KINDS)
flag("stream.reliable", "Reliable", 0x04)
flag("stream.has_schedule", "A schedule follows", 0x08)
flag("stream.has_question", "The schedule has a question", 0x10)
flag("stream.has_seed", "The vector is a seed", 0x20)
large("stream.end", "End")
large("stream.datagrams", "Datagrams")
number("stream.alive", "Alive symbols")
large("stream.oldest", "Oldest symbol")
number("stream.age", "Age (us)")
number("stream.life", "Life (us)")

part("schedule", "Schedule")
large("schedule.uncalled", "Uncalled symbols")
large("schedule.called", "End of the called symbols")
bits("schedule.calls", "Calls", 0x0f)
bits("schedule.steepness", "Steepness (L)", 0xf0)
large("schedule.symbols", "Symbols of a call")
number("schedule.after", "After (us)")
number("schedule.round", "Round (us)")
number("schedule.spread", "Spread (us)")
number("schedule.modulus", "Modulus")
number("schedule.residue", "Residue")
number("schedule.more", "More answers (us)")

part("symbol", "Symbol")
large("symbol.number", "Number")
large("symbol.size", "Size")
flag("symbol.split", "The datagram has several pieces")
large("symbol.datagram", "Datagram")
number("symbol.birth", "Birth (us)")
number("symbol.pieces", "Pieces")
number("symbol.index", "Index")
bytes("symbol.bytes", "Bytes")

flag("stream_report.repeated", "No free symbol is newly called", 0x01)
number("stream_report.number", "Number")
number("stream_report.packets", "Recent packets")
number("stream_report.lost", "Lost")
number("stream_report.bursts", "Bursts")
number("stream_report.early", "Early (us)")
number("stream_report.lacking", "Lacking symbols")
large("stream_report.gap", "Gap")
flag("stream_report.bound", "Bound")
large("stream_report.symbol", "Symbol")
bytes("stream_report.factors", "Factors")

proto.fields = fields

local function note(name, label, group, severity)
    name = "codedbroadcast." .. name
    return ProtoExpert.new(name, label, expert.group[group], expert.severity[severity])
end

local MALFORMED = note("malformed", "The message breaks a rule", "MALFORMED", "ERROR")
local CUT = note("cut", "The capture holds only a part of the message", "UNDECODED", "WARN")
local SURPLUS = note("surplus", "The datagram is longer than its message", "PROTOCOL", "WARN")
proto.experts = { MALFORMED, CUT, SURPLUS }

---------------------------------------------------------------------------------------------------
-- Arithmetic

local function divide(dividend, divisor)
    return math.floor(dividend / divisor)
end

-- A UInt64 below 2^53 as a plain number.
local function narrow(value)
    return math.floor(value:tonumber())
end

-- The lesser of a UInt64 and a plain number, as a plain number.
local function at_most(value, most)
    return value < UInt64(most) and narrow(value) or most
end

local GAMMA = UInt64.fromhex("9e3779b97f4a7c15")
local MIX_1 = UInt64.fromhex("bf58476d1ce4e5b9")
local MIX_2 = UInt64.fromhex("94d049bb133111eb")

-- The top 32 bits of output number `index` of SplitMix64, as a UInt64.
local function split_mix(seed, index)
    local z = GAMMA * (index + 1) + seed
    z = z:bxor(z:rshift(30)) * MIX_1
    z = z:bxor(z:rshift(27)) * MIX_2
    return z:bxor(z:rshift(31)):rshift(32)
end

local function is_field_size(q)
    if q < 2 or q > 256 then
        return q == 65536
    end
    local prime = 2
    while q % prime ~= 0 do
        prime = prime + 1
    end
    while q % prime == 0 do
        q = q / prime
    end
    return q == 1
end

-- The numbers of the bits that are set in a string, if its first bit has the number `first`.
local function list_members(bitmap, first)
    local members = {}
    for place = 0, #bitmap - 1 do
        local byte = bitmap:byte(place + 1)
        for bit = 0, 7 do
            if byte % 2 == 1 then
                members[#members + 1] = first + 8 * place + bit
            end
            byte = divide(byte, 2)
        end
    end
    return members
end

---------------------------------------------------------------------------------------------------
-- A Reader takes fields from a datagram, and lists them as items for the tree. The first fault
-- ends the reading, by an error whose value is the Reader itself.

local Reader = {}
Reader.__index = Reader

function Reader.new(tvb)
    return setmetatable({
        captured = tvb:raw(0, tvb:len()),
        size = tvb:reported_len(),
        from = 0, -- where the last field began
        at = 0, -- where the next one begins
        items = {},
        summary = {},
        parent = nil, -- the item under which the next ones go
        fault = nil, -- the rule that the message breaks
        unread = false, -- whether the capture ends inside a field that must be read
        tells_size = false, -- whether the header gives the size of a payload
    }, Reader)
end

-- Unless `condition` holds, the message breaks the `rule`.
function Reader:require(condition, rule, ...)
    if not condition then
        self.fault = rule:format(...)
        error(self)
    end
end

-- Add words to the Info column.
function Reader:say(words, ...)
    self.summary[#self.summary + 1] = words:format(...)
end

-- List an item for the bytes of the last field. One with no value and no bytes will not appear.
function Reader:show(name, value)
    local item = { name = name, value = value, from = self.from, to = self.at }
    item.parent = self.parent
    self.items[#self.items + 1] = item
    return item
end

-- List a value that follows from the fields, but is not on the wire.
function Reader:derive(name, value)
    self:show(name, value).derived = true
end

-- Call `read`, and put what it lists under a heading.
function Reader:part(name, read, ...)
    self.from = self.at
    local heading = self:show(name)
    heading.to = nil -- If `read` fails, the part has no end.
    self.parent = heading
    local result = read(self, ...)
    heading.to, self.parent = self.at, heading.parent
    return result
end

function Reader:advance(name, size)
    self:require(self.at + size <= self.size, "the message ends before the end of %s", name)
    self.at = self.at + size
end

-- The next `size` bytes of the field `name`, as a string.
function Reader:take(name, size)
    self:advance(name, size)
    if self.at > #self.captured then
        self.unread = true
        error(self)
    end
    return self.captured:sub(self.at - size + 1, self.at)
end

function Reader:bytes(name, size)
    self.from = self.at
    local value = self:take(name, size)
    self:show(name)
    return value
end

-- Bytes that need not be read, so that the capture may lack them.
function Reader:skip(name, size)
    self.from = self.at
    self:advance(name, size)
    self:show(name)
end

-- A big-endian number, which is not listed.
function Reader:take_fixed(name, size)
    self.from = self.at
    local value = 0
    for _ = 1, size do
        value = 256 * value + self:take(name, 1):byte()
    end
    return value
end

function Reader:fixed(name, size)
    local value = self:take_fixed(name, size)
    self:show(name, value)
    return value
end

-- List the named bit fields of `byte`, which was read last. Returns their values, by the last word
-- of their names. A flag is true or false.
function Reader:split(byte, prefix, ...)
    local values = {}
    for _, word in ipairs({ ... }) do
        local name = prefix .. "." .. word
        local value, mask = byte, masks[name]
        while mask % 2 == 0 do
            value, mask = divide(value, 2), divide(mask, 2)
        end
        values[word] = value % (mask + 1)
        if mask == 1 then
            values[word] = values[word] == 1
        end
        self:show(name)
    end
    return values
end

-- A byte with its bit fields under it. Returns those, as split() does, and the byte.
function Reader:flags(name, prefix, ...)
    local byte = self:take_fixed(name, 1)
    local heading = self:show(name, byte)
    self.parent = heading
    local values = self:split(byte, prefix, ...)
    self.parent = heading.parent
    return values, byte
end

-- A varint as a UInt64, which is not listed.
function Reader:take_varint(name, most)
    self.from = self.at
    local value, shift, byte = UInt64(0), 0, 128
    while byte >= 128 do
        self:require(shift < 63, "%s has more than 9 bytes", name)
        byte = self:take(name, 1):byte()
        value = value + UInt64(byte % 128):lshift(shift)
        shift = shift + 7
    end
    self:require(byte > 0 or shift == 7, "%s is not in its shortest form", name)
    most = UInt64(0) + most
    self:require(value <= most, "%s is %s, but may be at most %s", name, value, most)
    return value
end

function Reader:large(name, most)
    local value = self:take_varint(name, most)
    self:show(name, value)
    return value
end

function Reader:number(name, most)
    local value = narrow(self:take_varint(name, most))
    self:show(name, value)
    return value
end

-- A varint that is twice a number, plus a flag. Returns the number as a UInt64, and the flag.
function Reader:doubled(name, flag_name, most)
    local code = self:take_varint(name, most)
    local value, odd = code:rshift(1), narrow(code % 2)
    self:show(name, value)
    self:show(flag_name, odd)
    return value, odd == 1
end

---------------------------------------------------------------------------------------------------
-- Vectors. One is a list of its terms, and a term has a `place` from 0 and a `coefficient`.

local function add_term(vector, place, coefficient)
    if coefficient > 0 then
        vector[#vector + 1] = { place = place, coefficient = coefficient }
    end
end

local function read_seed(r, count, q)
    local vector, seed = {}, r:fixed("vector.seed", 4)
    for place = 0, count - 1 do
        add_term(vector, place, narrow((split_mix(seed, place) * q):rshift(32)))
    end
    return vector
end

-- List the weight, and describe the vector in the Info column. `spell` gives a place's name.
local function sum_up(r, vector, spell)
    r.from = r.parent.from
    r:derive("vector.weight", #vector)
    if #vector == 0 or #vector > 6 then
        return r:say("weight=%d", #vector)
    end
    local terms = {}
    for i, term in ipairs(vector) do
        local factor = term.coefficient > 1 and ("%d*"):format(term.coefficient) or ""
        terms[i] = factor .. spell(term.place)
    end
    r:say("vector=%s", table.concat(terms, "+"))
end

---------------------------------------------------------------------------------------------------
-- Data packets

-- How the vectors of a generation of n packets are written.
local function get_format(n, q)
    local dense_bits = 1
    while 2 ^ dense_bits < q do
        dense_bits = 2 * dense_bits
    end
    return {
        n = n,
        q = q,
        packet_bytes = n > 256 and 2 or 1,
        value_bytes = q == 2 and 0 or q > 256 and 2 or 1,
        dense_bits = dense_bits,
    }
end

local function choose_form(format, vector, has_seed)
    if #vector == 1 and vector[1].coefficient == 1 then
        return INDEX
    end
    local sparse = (#vector < 128 and 1 or 2) + #vector * (format.packet_bytes + format.value_bytes)
    local dense = divide(format.n * format.dense_bits + 7, 8)
    if has_seed and math.min(sparse, dense) > 4 then
        return SEED
    end
    return sparse <= dense and SPARSE or DENSE
end

local function read_listed_terms(r, format, count, value_bytes)
    local vector = {}
    for i = 1, count do
        local packet, coefficient = r:fixed("vector.packet", format.packet_bytes), 1
        if value_bytes > 0 then
            coefficient = r:fixed("vector.coefficient", value_bytes)
        else
            r:derive("vector.coefficient", 1)
        end
        r:require(i == 1 or packet > vector[i - 1].place, "the packets of a vector must ascend")
        r:require(coefficient > 0, "a listed coefficient is 0")
        add_term(vector, packet, coefficient)
    end
    return vector
end

local function read_dense_terms(r, format)
    local vector, from, limit = {}, r.at, math.floor(2 ^ format.dense_bits)
    for first = 0, format.n - 1, math.max(divide(8, format.dense_bits), 1) do
        local packet, unit = first, r:take_fixed("vector", divide(format.dense_bits + 7, 8))
        while unit > 0 do
            add_term(vector, packet, unit % limit)
            packet, unit = packet + 1, divide(unit, limit)
        end
    end
    r.from = from
    return vector
end

local function read_vector(r, format, form)
    local vector
    if form == INDEX then
        vector = read_listed_terms(r, format, 1, 0)
    elseif form == SPARSE then
        local count = r:number("vector.terms", format.n)
        vector = read_listed_terms(r, format, count, format.value_bytes)
    else
        vector = form == SEED and read_seed(r, format.n, format.q) or read_dense_terms(r, format)
        for _, term in ipairs(vector) do
            r:derive("vector.packet", term.place)
            r:derive("vector.coefficient", term.coefficient)
        end
    end
    sum_up(r, vector, function(packet)
        return ("p%d"):format(packet)
    end)
    for _, term in ipairs(vector) do
        r:require(term.place < format.n, "the generation has no packet %d", term.place)
        r:require(term.coefficient < format.q, "the field has no element %d", term.coefficient)
    end
    r:require(choose_form(format, vector, form == SEED) == form, "the vector has a shorter form")
end

-- Read a list of node ids, and show each as the field `name`. Returns how many there are.
local function read_sinks(r, name)
    local count, left, last = 0, MAX_LIST_BYTES, nil
    while true do
        local size = r:number("poll.size", left)
        if size == 0 then
            return count
        end
        local first = r:number("poll.first", MAX_NODE_ID)
        r:require(not last or first >= last + LIST_GAP, "a bitmap begins too near the one before")
        local bitmap = r:bytes("poll.bitmap", size)
        r:require(bitmap:byte(1) % 2 == 1, "a bitmap does not name its first node")
        r:require(bitmap:byte(size) > 0, "a bitmap ends with an empty byte")
        for _, id in ipairs(list_members(bitmap, first)) do
            r:require(id == first or id - last < LIST_GAP, "a new bitmap must begin at node %d", id)
            r:derive(name, id)
            count, last = count + 1, id
        end
        left = left - size
    end
end

local function read_poll(r, generations)
    local kind =
        r:flags("poll.kind", "poll", "feedback", "countdown", "sample", "has_trim", "exhaustive")
    r:require((kind.feedback == 0) == kind.sample, "a poll asks for either feedback or a sample")
    local subject = "sample"
    if not kind.sample then
        subject = ("generation=%d"):format(r:number("poll.generation", generations - 1))
        r:fixed("poll.pass", 2)
        r:number("poll.horizon", MAX_INDEX)
    end
    local delay = r:number("poll.delay", MAX_UINT32)
    local slot = r:number("poll.slot", MAX_UINT32)
    if kind.has_trim then
        r:require(r:number("poll.trim", 999) > 0 and slot > 0, "the trim or its slot is 0")
    end
    r:say("poll=(%s users=%d in=%dus)", subject, read_sinks(r, "poll.user"), delay)
    local confirmed = read_sinks(r, "poll.confirmed")
    if confirmed > 0 then
        r:say("confirmed=%d", confirmed)
    end
end

local function read_layout(r)
    local length = r:large("data.length", MAX_INT64)
    local size = r:number("data.packet_size", MAX_PACKET_SIZE)
    local n = r:number("data.generation_size", MAX_PACKETS)
    r:require(n > 0 and n * size <= MAX_GENERATION_BYTES, "a generation is empty, or above 16 MiB")
    local q = r:number("data.field_size", 65536)
    r:require(is_field_size(q), "the module has no field of size %d", q)
    local fills_bytes = q == 2 or q == 4 or q == 16 or q >= 256
    r:require(size == 0 or fills_bytes, "GF(%d) cannot carry a payload", q)
    local packets = UInt64(0) < length and narrow((length - 1) / math.max(size, 1)) + 1 or 1
    r:require(packets <= n * MAX_UINT32, "the transfer has too many generations")
    return {
        packets = packets,
        generations = divide(packets - 1, n) + 1,
        n = n,
        q = q,
        payload_size = size + (q > 256 and size % 2 or 0),
    }
end

local function read_pass(r)
    r:derive("resumes", divide(r:fixed("pass", 2), 0x8000))
end

local function read_data_packet(r)
    local flags =
        r:flags("flags", "data", "form", "decoder", "has_poll", "discovering", "probe", "has_stamp")
    r:say("%s transfer=%d", flags.probe and "Probe" or "Data", r:fixed("transfer", 2))
    local layout = read_layout(r)
    local generation = r:number("generation", layout.generations - 1)
    r:say("generation=%d index=%d", generation, r:number("data.index", MAX_INDEX - 1))
    local checksum = r:fixed("data.checksum", 4)
    r:derive("content", narrow(split_mix(checksum, generation):bxor(r:fixed("data.seal", 4))))
    read_pass(r)
    if flags.has_stamp then
        r:fixed("stamp", 4)
        r:doubled("count", "data.unused", MAX_INT64)
    end
    if flags.probe then
        r:require(flags.form == INDEX and flags.has_poll, "a probe must have form 0 and a poll")
    else
        local n = math.min(layout.n, layout.packets - generation * layout.n)
        r:part("vector", read_vector, get_format(n, layout.q), flags.form)
    end
    if flags.has_poll then
        r:part("poll", read_poll, layout.generations)
    end
    r:skip("payload", flags.probe and 0 or layout.payload_size)
    r.tells_size = not flags.probe
end

---------------------------------------------------------------------------------------------------
-- Reports

local function read_echo(r)
    r:fixed("echo.stamp", 4)
    r:number("echo.held", MAX_UINT32)
    r:number("echo.standing", r:number("echo.queue", MAX_UINT32))
    r:number("echo.disorder", MAX_UINT32)
    r:doubled("echo.count", "echo.probe", MAX_INT64)
    r:fixed("echo.arrived", 2)
end

local function read_held_packets(r, horizon)
    local first = horizon > REPORT_WINDOW and divide(horizon - REPORT_WINDOW + 63, 64) * 64 or 0
    local bitmap = r:bytes("report.bitmap", divide(horizon - first + 7, 8))
    for _, index in ipairs(list_members(bitmap, first)) do
        r:require(index < horizon, "the bitmap has a bit past the horizon")
        r:derive("report.holds", index)
    end
end

local function read_report(r)
    local flags =
        r:flags("flags", "report", "kind", "has_life", "has_room", "has_echo", "has_spacing")
    local kind = flags.kind
    r:require(REPORT_KINDS[kind], "there is no report of kind %d", kind)
    r:say("%s transfer=%d", REPORT_KINDS[kind], r:fixed("transfer", 2))
    r:say("user=%d", r:number("user", MAX_NODE_ID))
    r:fixed("content", 4)
    r:number("report.decoded", MAX_UINT32)
    if flags.has_life then
        r:require(UInt64(0) < r:large("report.life", MAX_INT64), "the life is 0")
    end
    if flags.has_room then
        local from = r:number("report.room_from", MAX_UINT32)
        local to = r:number("report.room_end", MAX_UINT32)
        r:require(from > 0 or to < MAX_UINT32, "room for all generations must be left out")
    end
    if flags.has_echo then
        r:part("echo", read_echo)
    end
    if flags.has_spacing then
        r:require(flags.has_echo, "a spacing needs an echo")
        r:require(UInt64(0) < r:large("report.spacing", MAX_SPACING_NS), "the spacing is 0")
    end
    if kind == ACK or kind == STATE or kind == DONE then
        r:say("generation=%d", r:number("generation", MAX_UINT32))
    end
    if kind == ACK or kind == STATE then
        read_pass(r)
        local horizon = r:number("report.horizon", MAX_INDEX)
        r:say("horizon=%d rank=%d", horizon, r:number("report.rank", MAX_PACKETS))
        if kind == STATE then
            r:number("report.heard", MAX_UINT32)
            read_held_packets(r, horizon)
        end
    end
end

---------------------------------------------------------------------------------------------------
-- Streams. `sent` is the field "end" of a packet: the symbols sent so far.

local function read_schedule(r, flags, sent)
    local symbols_left, time_left = r:large("schedule.uncalled", sent), MAX_STREAM_US
    r:derive("schedule.called", sent - symbols_left)
    local calls = r:split(r:take_fixed("schedule.calls", 1), "schedule", "calls", "steepness").calls
    r:require(calls <= MAX_CALLS, "a schedule has at most %d calls", MAX_CALLS)
    for _ = 1, calls do
        symbols_left = symbols_left - r:large("schedule.symbols", symbols_left)
        time_left = time_left - r:number("schedule.after", time_left)
    end
    r:require(r:number("schedule.round", MAX_STREAM_US) > 0, "the round is 0")
    r:number("schedule.spread", MAX_STREAM_US)
    if flags.has_question then
        r:number("schedule.modulus", MAX_UINT32)
        r:number("schedule.residue", MAX_NODE_ID)
    end
    if flags.kind == ANSWER then
        r:number("schedule.more", MAX_STREAM_US)
    end
end

local function read_stream_vector(r, has_seed, sent, alive)
    local back = r:number("vector.back", alive)
    local first, span = sent - back, math.min(back, MAX_SPAN)
    r:derive("vector.first", first)
    local count = r:number("vector.terms", span)
    r:require(count > 0, "the vector has no terms")
    local vector = {}
    if has_seed then
        vector = read_seed(r, count, 256)
        for _, term in ipairs(vector) do
            r:derive("vector.symbol", first + term.place)
            r:derive("vector.coefficient", term.coefficient)
        end
        r:require(#vector > 0 and vector[#vector].place == count - 1, "the last coefficient is 0")
    else
        local place = 0
        for _ = 1, count do
            r:require(place < span, "the vector goes past its span of %d symbols", span)
            place = place + r:number("vector.gap", span - 1 - place)
            r:derive("vector.symbol", first + place)
            local coefficient = r:fixed("vector.coefficient", 1)
            r:require(coefficient > 0, "a listed coefficient is 0")
            add_term(vector, place, coefficient)
            place = place + 1
        end
    end
    r:say("first=%s", first)
    sum_up(r, vector, function(place)
        return ("s%s"):format(first + place)
    end)
end

local function read_symbol(r, sent)
    r:derive("symbol.number", sent - 1)
    r:say("vector=s%s", sent - 1)
    local size, split = r:doubled("symbol.size", "symbol.split", 2 * MAX_DATAGRAM_SIZE + 1)
    r:say("datagram=%s", r:large("symbol.datagram", MAX_STREAM_NUMBER))
    r:fixed("symbol.birth", 4)
    if split then
        local pieces = r:number("symbol.pieces", MAX_DATAGRAM_SIZE)
        r:require(pieces > 1, "a datagram that is split has at least 2 pieces")
        r:say("index=%d pieces=%d", r:number("symbol.index", pieces - 1), pieces)
    end
    r:skip("symbol.bytes", narrow(size))
    r.tells_size = true
end

local function read_stream_packet(r)
    local flags, byte =
        r:flags("flags", "stream", "kind", "reliable", "has_schedule", "has_question", "has_seed")
    local coded = flags.kind == REPAIR or flags.kind == ANSWER
    r:require(byte < 0x40, "an unknown flag is set")
    r:require(coded or not flags.has_seed, "only a repair or an answer has a seed")
    r:require(flags.has_schedule or not flags.has_question, "a question needs a schedule")
    r:say("Stream %s transfer=%d", STREAM_KINDS[flags.kind]:lower(), r:fixed("transfer", 2))
    r:fixed("source", 2)
    r:fixed("stamp", 4)
    local count = r:large("count", MAX_STREAM_NUMBER)
    local sent = r:large("stream.end", MAX_STREAM_NUMBER)
    r:large("stream.datagrams", MAX_STREAM_NUMBER)
    local alive = r:number("stream.alive", at_most(sent, MAX_STREAM_WINDOW))
    r:derive("stream.oldest", sent - alive)
    r:say("oldest=%s end=%s", sent - alive, sent)
    if coded or flags.kind == SYMBOL then
        r:require(UInt64(0) < count and alive > 0, "with a payload, count and alive are above 0")
    end
    r:number("stream.age", MAX_STREAM_US)
    r:number("stream.life", MAX_STREAM_US)
    if flags.has_schedule then
        r:part("schedule", read_schedule, flags, sent)
    end
    if coded then
        r:part("vector", read_stream_vector, flags.has_seed, sent, alive)
        r:skip("payload", math.max(r.size - r.at, 1))
    elseif flags.kind == SYMBOL then
        r.from = r.at
        local payload = r:show("payload")
        r:part("symbol", read_symbol, sent)
        payload.to = r.at
    end
end

local function read_stream_report(r)
    local _, byte = r:flags("flags", "stream_report", "repeated")
    r:require(byte <= 1, "an unknown flag is set")
    r:say("Stream report transfer=%d", r:fixed("transfer", 2))
    r:fixed("source", 2)
    r:say("user=%d", r:number("user", MAX_NODE_ID))
    r:fixed("stream_report.number", 1)
    r:part("echo", read_echo)
    local packets = r:fixed("stream_report.packets", 1)
    local lost = r:fixed("stream_report.lost", 1)
    local bursts = r:fixed("stream_report.bursts", 1)
    local possible = packets <= LOSS_SAMPLE and lost <= packets and bursts <= lost
    r:require(possible and (bursts > 0) == (lost > 0), "the packets, losses and bursts disagree")
    r:number("stream_report.early", MAX_STREAM_US)
    local lacking = r:number("stream_report.lacking", MAX_SPAN)
    r:say("lacking=%d", lacking)
    local free, following, first = 0, UInt64(0), nil
    for _ = 1, lacking do
        local gap, bound =
            r:doubled("stream_report.gap", "stream_report.bound", MAX_STREAM_NUMBER * 2)
        local symbol = following + gap
        r:derive("stream_report.symbol", symbol)
        first, following = first or symbol, symbol + 1
        r:require(symbol < first + MAX_STREAM_WINDOW, "the symbols are too far apart")
        if bound then
            local factors = r:bytes("stream_report.factors", free)
            r:require(factors ~= ("\0"):rep(free), "a bound symbol has no factor but 0")
        else
            free = free + 1
        end
    end
end

---------------------------------------------------------------------------------------------------
-- Showing a message

local READERS = {
    [DATA_PACKET] = read_data_packet,
    [REPORT] = read_report,
    [STREAM_PACKET] = read_stream_packet,
    [STREAM_REPORT] = read_stream_report,
}

-- Returns a Reader that has read as far as it can, or nil if the first byte is no magic.
local function read_message(tvb)
    local read = tvb:len() > 0 and READERS[tvb(0, 1):uint()]
    if not read then
        return nil
    end
    local r = Reader.new(tvb)
    r:fixed("magic", 1)
    local finished, cause = pcall(read, r)
    if not finished and cause ~= r then
        error(cause, 0)
    end
    return r
end

local function add_items(r, tvb, root)
    local captured = tvb:len()
    for _, item in ipairs(r.items) do
        local from, to = math.min(item.from, captured), math.min(item.to or captured, captured)
        local parent, field = item.parent and item.parent.node or root, fields[item.name]
        if item.value then
            item.node = parent:add(field, tvb(from, to - from), item.value)
        elseif to > from then
            item.node = parent:add(field, tvb(from, to - from))
        end
        if item.derived then
            item.node:set_generated()
        end
    end
end

local PT_UDP = 3 -- Wireshark's number for this type of port

local function show_message(r, tvb, pinfo, tree)
    local root = tree:add(proto, tvb())
    local length = r.at
    if r.fault then
        root:add_proto_expert_info(MALFORMED, "Malformed: " .. r.fault)
        r:say("[Malformed: %s]", r.fault)
    elseif r.unread or length > tvb:len() then
        root:add_proto_expert_info(CUT)
        r:say("[Cut by the capture]")
    elseif length < r.size then
        r:skip("trailer", r.size - length)
        -- With a packet socket, these are the padding and the checksum of the frame.
        if pinfo.port_type == PT_UDP then
            root:add_proto_expert_info(SURPLUS)
        end
    end
    add_items(r, tvb, root)
    local summary = table.concat(r.summary, " ")
    root:append_text(", " .. summary)
    pinfo.cols.protocol = "CodedBroadcast"
    pinfo.cols.info = summary
end

-- This is called where the port, or "Decode As", says that a message is to be expected.
function proto.dissector(tvb, pinfo, tree)
    local r = read_message(tvb)
    if not r then
        return 0
    end
    show_message(r, tvb, pinfo, tree)
    return tvb:len()
end

---------------------------------------------------------------------------------------------------
-- Finding the messages

local USUAL_TRANSFERS = 256 -- The helpers number them from 0.
local seen_transfers = {}

function proto.init()
    seen_transfers = {}
end

-- Returns a Reader if a datagram on any UDP port obeys every rule and has the right length.
local function recognise(tvb, pinfo)
    local r = read_message(tvb)
    if not r or r.fault or r.unread or r.at ~= r.size then
        return nil
    end
    -- A report or a repair has so few rules that random bytes often obey them. So unless the header
    -- gives the size of a payload, the transfer's id must be a usual one or must have been seen.
    local transfer = tvb(2, 2):uint()
    if not (r.tells_size or transfer < USUAL_TRANSFERS or seen_transfers[transfer]) then
        return nil
    end
    seen_transfers[transfer] = true
    pinfo.conversation = proto -- From now on expect messages here, also malformed ones.
    return r
end

proto:register_heuristic("udp", function(tvb, pinfo, tree)
    local r = recognise(tvb, pinfo)
    if r then
        show_message(r, tvb, pinfo, tree)
    end
    return r ~= nil
end)

-- Wireshark gives a port that it knows, such as 9201, to that port's protocol before it asks any
-- heuristic. So look again at each datagram, when all other dissectors have finished.
local finder = Proto("codedbroadcast_finder", "Coded Broadcast on the ports of other protocols")
local get_magic, get_datagram = Field.new("codedbroadcast.magic"), Field.new("udp.payload")

function finder.dissector(_, pinfo, tree)
    local datagram = not get_magic() and pinfo.caplen == pinfo.len and get_datagram()
    if datagram and datagram.len > 0 and recognise(datagram.range:tvb(), pinfo) then
        pinfo.cols.info:clear_fence()
        proto.dissector:call(datagram.range:tvb(), pinfo, tree)
    end
    return 0
end

register_postdissector(finder)

-- Each sender of a simulation takes the next two ports. A packet socket uses its port as the
-- EtherType, for which Wireshark has no heuristics.
local function add_ports(table_name, senders)
    local ports = DissectorTable.get(table_name)
    for port = DEFAULT_PORT, DEFAULT_PORT + 2 * senders - 1 do
        if not ports:get_dissector(port) then
            ports:add(port, proto)
        end
    end
    ports:add_for_decode_as(proto)
end

add_ports("udp.port", 1)
add_ports("ethertype", 1000)
