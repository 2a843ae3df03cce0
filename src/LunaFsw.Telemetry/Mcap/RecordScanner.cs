using System.IO.Hashing;
using LunaFsw.Missions;

namespace LunaFsw.Telemetry.Mcap;

/// <summary>Walks a file in one pass and gives every record that can be trusted, those in chunks too. What it skips, it notes.</summary>
internal sealed class RecordScanner
{
    private const string Unreadable = "damaged bytes that hold no readable record";

    private readonly FileWindow _file;
    private readonly string _name;
    private readonly LossList _losses;
    private readonly Footer? _footer;
    private readonly long _end;
    private long _position = McapFormat.Magic.Length;
    private Nested _nested;
    private long? _cutAt;
    private bool _hasChunks;
    private bool _summaryHasChannels;
    private bool _readUnchecked;
    private bool _ended;

    public RecordScanner(FileWindow file, string name, LossList losses)
    {
        (_file, _name, _losses) = (file, name, losses);
        _footer = Footer.Find(file);
        _end = _footer?.SummaryStart ?? file.PaddingStart;
        var opening = file.At(0, Math.Min(McapFormat.Magic.Length, file.PaddingStart)).Span;
        if (opening.IsEmpty)
        {
            throw new InputException(new(name), file.Length == 0 ? "is empty, so it is no flight log" : "holds nothing but zeros");
        }

        if (!McapFormat.Magic.StartsWith(opening))
        {
            if (_footer is null && !IsHeaderAt(_position))
            {
                throw new InputException(new(name), "is not an MCAP file; give a flight log, such as flight.mcap");
            }

            losses.Add(0, _position, Unreadable);
        }

        // Schemas and channels have no checksum where they first stand. Their copies in the summary do, so those go first.
        if (_footer is { } found && found.Start - found.SummaryStart <= McapFormat.MaxRecordBytes)
        {
            _nested = new(file.At(found.SummaryStart, found.Start - found.SummaryStart), found.SummaryStart, IsSummary: true);
        }
    }

    public bool Next(out ScannedRecord record)
    {
        while (!NextNested(out record))
        {
            if (_ended)
            {
                return false;
            }

            if (NextOuter(out record))
            {
                break;
            }
        }

        return true;
    }

    private bool NextNested(out ScannedRecord record)
    {
        while (!_nested.Bytes.IsEmpty)
        {
            var length = WholeRecordLength(_nested.Bytes.Span);
            if (length == 0)
            {
                _losses.Add(_nested.Start, _nested.Start + _nested.Bytes.Length, Unreadable);
                _nested = default;
                break;
            }

            record = new(_nested.Bytes[..length], _nested.Start);
            _nested = new(_nested.Bytes[length..], _nested.Start + length, _nested.IsSummary);
            _summaryHasChannels |= _nested.IsSummary && record.Opcode == Opcode.Channel;
            if (record.Opcode is Opcode.Schema or Opcode.Channel || (record.Opcode == Opcode.Message && !_nested.IsSummary))
            {
                return true;
            }
        }

        record = default;
        return false;
    }

    private bool NextOuter(out ScannedRecord record)
    {
        record = default;
        var start = _position;
        if (start >= _end || HeadAt(start, afterDamage: false) is not { } head)
        {
            SkipDamage();
            return false;
        }

        if (head.Opcode == Opcode.Chunk)
        {
            EnterChunk(head);
            return false;
        }

        if (!IsWhole(start + head.Length))
        {
            SkipDamage();
            return false;
        }

        _position += head.Length;
        if (head.Opcode == Opcode.DataEnd)
        {
            CheckData(start);
            Finish(_position, dataIsWhole: true);
            return false;
        }

        var isRepeat = _summaryHasChannels && head.Opcode is Opcode.Schema or Opcode.Channel;
        if (isRepeat || head.Opcode == Opcode.MessageIndex || IsTooLarge(start, head))
        {
            return false;
        }

        record = new(_file.At(start, head.Length), start);
        return true;
    }

    private void EnterChunk(RecordHead head)
    {
        var (start, recordsStart) = (_position, _position + head.DataOffset);
        var fields = new FieldReader(_file.At(start, head.DataOffset).Span[(McapFormat.PrefixBytes + (3 * 8))..]);
        var crc = fields.U32();
        if (fields.Prefixed() is { IsEmpty: false } compression)
        {
            var method = System.Text.Encoding.UTF8.GetString(compression[..Math.Min(compression.Length, 16)]);
            throw new InputException(new(_name), $"is compressed with '{method}'; only uncompressed MCAP can be read");
        }

        _hasChunks = true;
        var chunkEnd = start + head.Length;
        _position = Math.Min(chunkEnd, _end);
        if (IsTooLarge(start, head))
        {
            return;
        }

        var records = _file.At(recordsStart, chunkEnd - recordsStart);
        if (chunkEnd <= _file.Length && (crc == 0 ? IsWhole(chunkEnd) : crc == Crc32.HashToUInt32(records.Span)))
        {
            _nested = new(records, recordsStart);
        }
        else if (chunkEnd > _end && _footer is null)
        {
            EnterCutChunk(records, recordsStart);
        }
        else
        {
            _losses.Add(start, _position, "a damaged chunk of messages, whose checksum is wrong");
        }
    }

    private void EnterCutChunk(ReadOnlyMemory<byte> records, long start)
    {
        var whole = 0;
        while (WholeRecordLength(records.Span[whole..]) is > 0 and var length && IsWhole(start + whole + length))
        {
            whole += length;
        }

        _nested = new(records[..whole], start);
        _readUnchecked = whole > 0;
        _position = Math.Max(start + whole, _end);
        _cutAt = start + whole;
    }

    /// <summary>Moves on to the next byte at which a record can begin.</summary>
    private void SkipDamage()
    {
        var start = _position;
        while (++_position < _end)
        {
            if (HeadAt(_position, afterDamage: true) is { } head && (head.Opcode == Opcode.Chunk || IsWhole(_position + head.Length)))
            {
                _losses.Add(start, _position, Unreadable);
                return;
            }
        }

        Finish(Math.Min(_cutAt ?? start, _file.Length), dataIsWhole: false);
    }

    private RecordHead? HeadAt(long offset, bool afterDamage)
    {
        var bytes = _file.At(offset, RecordHead.MaxBytes).Span;
        var head = RecordHead.Parse(bytes);

        // Nothing bears out a bare message's length, so in a file of chunks it is taken for damage.
        var isSuspect = head?.Opcode == Opcode.Message
            && (afterDamage || _hasChunks || _losses.All.Count > 0 || RecordHead.FitsAnotherOpcode(bytes));
        return isSuspect ? null : head;
    }

    private bool IsHeaderAt(long offset) => offset < _end && HeadAt(offset, afterDamage: true)?.Opcode == Opcode.Header;

    /// <summary>A record that runs into the closing zeros may have been cut there, unless the file ends with it.</summary>
    private bool IsWhole(long recordEnd) => recordEnd <= _end || (_footer is null && recordEnd == _file.Length);

    private bool IsTooLarge(long start, RecordHead head)
    {
        if (head.Length > McapFormat.MaxRecordBytes)
        {
            _losses.Add(start, _position, $"a record larger than the limit of {McapFormat.MaxRecordBytes >> 20} MiB");
        }

        return head.Length > McapFormat.MaxRecordBytes;
    }

    /// <summary>Catches a change to what has no checksum of its own.</summary>
    private void CheckData(long dataEnd)
    {
        var crc = new FieldReader(_file.At(dataEnd + McapFormat.PrefixBytes, sizeof(uint)).Span).U32();
        if (_losses.All.Count == 0 && crc != 0 && crc != _file.CrcOf(0, dataEnd))
        {
            _losses.Add(dataEnd, dataEnd, "the file's checksum is wrong: a header, an index or the metadata has changed");
        }
    }

    private void Finish(long from, bool dataIsWhole)
    {
        _ended = true;
        if (_footer is null)
        {
            var cause = dataIsWhole ? "the closing index is cut off or damaged, which costs no message" : "the log is cut off";
            var padding = _file.Length - Math.Max(from, _file.PaddingStart) > sizeof(ulong) ? ", and zeros follow" : "";
            var caveat = _readUnchecked ? "; the messages of its last chunk were read without their checksum" : "";
            _losses.Add(from, _file.Length, cause + padding + caveat);
            return;
        }

        if (from < _end)
        {
            _losses.Add(from, _end, Unreadable);
        }

        if (_file.PaddingStart < _file.Length)
        {
            _losses.Add(_file.PaddingStart, _file.Length, "zeros after the end of the log, which cost no message");
        }
    }

    /// <summary>0 if the bytes do not begin with a whole record.</summary>
    private static int WholeRecordLength(ReadOnlySpan<byte> bytes)
    {
        var fields = new FieldReader(bytes);
        var opcode = fields.Opcode();
        fields.Take(fields.U64());
        return fields.RanOut || opcode == 0 ? 0 : fields.Position;
    }

    /// <summary>The records of a chunk or of the summary that are still to be given.</summary>
    private readonly record struct Nested(ReadOnlyMemory<byte> Bytes, long Start, bool IsSummary = false);
}
