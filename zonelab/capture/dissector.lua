-- A Wireshark dissector for zonectl's datagrams. `zonelab dissector` writes this file; do not edit it.
-- A layout lists its fields as {key in FIELDS, offset in bits, width in bits}.

-- TABLES

local zonectl = Proto("zonectl", "zonectl P25 emulator")
local fields = {
    name = ProtoField.string("zonectl.name", "Message"),
    record_kind = ProtoField.uint8("zonectl.record_kind", "Record kind", base.HEX),
    crc = ProtoField.uint32("zonectl.crc", "CRC", base.HEX),
    tag = ProtoField.bytes("zonectl.link.tag", "Link key tag"),
}
for key, field in pairs(FIELDS) do
    local label = key:gsub("^%a+%.", "")
    if field.type == "bytes" then
        fields[key] = ProtoField.bytes("zonectl." .. key, label)
    else
        fields[key] = ProtoField[field.type]("zonectl." .. key, label, base[field.base], field.names)
    end
end
zonectl.fields = fields

local bad_crc = ProtoExpert.new("zonectl.bad_crc", "Wrong CRC", expert.group.CHECKSUM, expert.severity.WARN)
local malformed = ProtoExpert.new("zonectl.malformed", "Malformed", expert.group.MALFORMED, expert.severity.ERROR)
zonectl.experts = { bad_crc, malformed }

local names -- of the messages in the datagram at hand

local function add_fields(tree, range, layout)
    local values = {}
    for _, field in ipairs(layout) do
        local key, offset, width = field[1], field[2], field[3]
        local first = math.floor(offset / 8)
        local bytes = range:range(first, math.ceil((offset + width) / 8) - first)
        if FIELDS[key].type == "bytes" then
            values[key] = bytes
        else
            values[key] = bytes:bitfield(offset % 8, width)
            local widen = FIELDS[key].type == "uint64" and width <= 32
            tree:add(fields[key], bytes, widen and UInt64(values[key]) or values[key])
        end
    end
    return values
end

-- A message inside a record of the link is shown, but the record names the datagram.
local function add_message(tree, range, name, inner)
    if not inner then names[#names + 1] = name end
    return tree:add(fields.name, range, name)
end

local function crc(range, width, polynomial)
    local value = 0
    for index = 0, range:len() - 1 do
        value = bit.bxor(value, bit.lshift(range:range(index, 1):uint(), 24))
        for _ = 1, 8 do
            local top = bit.rshift(value, 31) == 1
            value = bit.bxor(bit.lshift(value, 1), top and bit.lshift(polynomial, 32 - width) or 0)
        end
    end
    return bit.rshift(bit.bnot(value), 32 - width) % 2 ^ width
end

local function good_block(range)
    return range:len() == 12 and range:range(10, 2):uint() == crc(range:range(0, 10), 16, 0x1021)
end

local function add_block(tree, range, inbound, inner)
    if not good_block(range) then
        add_message(tree, range, "BAD_BLOCK", inner):add_proto_expert_info(bad_crc)
        return
    end
    local known = (inbound and INBOUND or OUTBOUND)[range:range(0, 2):uint() % 0x8000]
    local unknown = range:bitfield(1, 1) == 1 and "ENCRYPTED" or range:bitfield(8, 8) > 1 and "VENDOR_OTHER"
    local branch = add_message(tree, range, known and known.name or unknown or "UNKNOWN", inner)
    add_fields(branch, range, BLOCK_HEADER)
    add_fields(branch, range:range(2, 8), known or OPAQUE)
    branch:add(fields.crc, range:range(10, 2))
end

local function add_packet(tree, range)
    local good = range:len() == 24 and good_block(range:range(0, 12))
    if not good or range:range(20, 4):uint() ~= crc(range:range(12, 8), 32, 0x04C11DB7) then
        add_message(tree, range, "BAD_BLOCK"):add_proto_expert_info(bad_crc)
        return
    end
    local branch = add_message(tree, range, PACKET_HEADER.name)
    add_fields(branch, range:range(0, 10), PACKET_HEADER)
    add_fields(branch, range:range(12, 8), PACKET_DATA)
end

local function add_voice(tree, range, word, phase)
    local known = WORDS[word:range(0, 2):bytes():tohex()] or WORDS[word:range(0, 1):bytes():tohex()]
    local branch = add_message(tree, range, known and known.signal and known.name or PHASES[phase] or "VOICE")
    branch:add(fields.link_control, word):append_text(known and " (" .. known.name .. ")" or "")
    if known then add_fields(branch, word:range(9 - known.size), known) end
end

local function fits(layout, length)
    return length == layout.size or layout.tail and length > layout.size
end

local function add_record(tree, range)
    local layout, length = RECORDS[range:range(0, 1):uint()], range:len() - 2
    local branch = tree:add(fields.record_kind, range:range(0, 1))
    if not layout then
        add_message(branch, range, "UNKNOWN_RECORD")
        return true
    end
    branch:append_text(" (" .. layout.name .. ")")
    if not fits(layout, length) then return false end
    local values = length > 0 and add_fields(branch, range:range(2), layout) or {}
    local tail = length > layout.size and range:range(2 + layout.size) or nil
    if layout.holds == "voice" then
        add_voice(branch, range, values.link_control, values.phase)
    elseif layout.link or not layout.holds then
        add_message(branch, range, layout.name)
    end
    if layout.holds == "blocks" and tail then
        for start = 0, tail:len() - 1, 12 do
            add_block(branch, tail:range(start, math.min(12, tail:len() - start)), false)
        end
    elseif layout.holds == "packet" and tail then
        add_packet(branch, tail)
    elseif layout.holds == "block" and (tail or values.block) then
        add_block(branch, tail or values.block, layout.inbound, layout.link)
    elseif tail then
        branch:add(fields[layout.tail], tail)
    end
    return true
end

-- Nothing marks a key's tag, so it is taken to be there if the last 16 bytes are no link records.
local function end_of_link_records(tvb, start)
    local tag = tvb:len() - TAG_SIZE
    while start < tag do start = start + 2 + tvb(start + 1, 1):uint() end
    if start ~= tag then return tvb:len() end
    while start + 2 <= tvb:len() do
        local layout, length = RECORDS[tvb(start, 1):uint()], tvb(start + 1, 1):uint()
        if not (layout and layout.link and fits(layout, length)) then return tag end
        start = start + 2 + length
    end
    return start == tvb:len() and start or tag
end

local function add_datagram(tree, tvb, plane)
    local start, finish = ENVELOPE.size, tvb:len()
    if LINK_PLANES[plane] then
        if finish < start + LINK_HEADER.size then return false end
        local header = tvb(start, LINK_HEADER.size)
        local purpose = add_fields(tree, header, LINK_HEADER)["link.purpose"]
        start = start + LINK_HEADER.size
        finish = end_of_link_records(tvb, start)
        if not PURPOSES[purpose] then return false end
        if start == finish or purpose ~= DATA then add_message(tree, header, PURPOSES[purpose]) end
        if finish < tvb:len() then tree:add(fields.tag, tvb(finish)) end
    end
    while start < finish do
        local size = start + 2 <= finish and 2 + tvb(start + 1, 1):uint()
        if not size or start + size > finish or not add_record(tree, tvb(start, size)) then return false end
        start = start + size
    end
    return true
end

local function dissect(tvb, pinfo, root)
    if tvb:len() < ENVELOPE.size or tvb(0, 2):uint() ~= MAGIC or tvb(2, 1):uint() ~= VERSION then
        return false
    end
    local tree = root:add(zonectl, tvb())
    local head = add_fields(tree, tvb(0, ENVELOPE.size), ENVELOPE)
    local plane = FIELDS["envelope.plane"].names[head["envelope.plane"]]
    names = {}
    if not plane or not add_datagram(tree, tvb, head["envelope.plane"]) then
        tree:add_proto_expert_info(malformed)
        names[#names + 1] = "MALFORMED"
    end
    pinfo.cols.protocol = "ZONECTL"
    local site = head["envelope.rfss_id"] .. "-" .. head["envelope.site_id"]
    pinfo.cols.info = site .. " " .. (plane or "?") .. ": " .. table.concat(names, ", ")
    return true
end

function zonectl.dissector(tvb, pinfo, root)
    return dissect(tvb, pinfo, root) and tvb:len() or 0
end

-- Labs run on any ports, so a datagram is known by its first bytes.
zonectl:register_heuristic("udp", dissect)
DissectorTable.get("udp.port"):add_for_decode_as(zonectl)
