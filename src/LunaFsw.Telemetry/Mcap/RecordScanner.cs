using System.IO.Hashing;
using LunaFsw.Missions;

namespace LunaFsw.Telemetry.Mcap;

/// <summary>Walks a file in one pass and gives every record that can be trusted, those in chunks too. What it skips, it notes.</summary>
internal sealed class RecordScanner
{
    private const string Unreadable = "damaged bytes that hold no readable record";

    private readonly FileWindow file;
    private readonly string name;
    private readonly LossList losses;
    private readonly Footer? footer;
    private readonly long end;
    private long position = McapFormat.Magic.Length;
    private Nested nested;
    private long? cutAt;
    private bool hasChunks;
    private bool summaryHasChannels;
    private bool readUnchecked;
    private bool ended;

    public RecordScanner(FileWindow file, string name, LossList losses)
    {
        (this.file, this.name, this.losses) = (file, name, losses);
        footer = Footer.Find(file);
        end = footer?.SummaryStart ?? file.PaddingStart;
        var opening = file.At(0, Math.Min(McapFormat.Magic.Length, file.PaddingStart)).Span;
        if (opening.IsEmpty)
        {
            throw new InputException(new(name), file.Length == 0 ? "is empty, so it is no flight log" : "holds nothing but zeros");
        }

        if (!McapFormat.Magic.StartsWith(opening))
        {
            if (footer is null && !IsHeaderAt(position))
            {
                throw new InputException(new(name), "is not an MCAP file; give a flight log, such as flight.mcap");
            }

            losses.Add(0, position, Unreadable);
        }

        // Schemas and channels have no checksum where they first stand. Their copies in the summary do, so those go first.
        if (footer is { } found && found.Start - found.SummaryStart <= McapFormat.MaxRecordBytes)
        {
            nested = new(file.At(found.SummaryStart, found.Start - found.SummaryStart), found.SummaryStart, IsSummary: true);
        }
    }

    public bool Next(out ScannedRecord record)
    {
        while (!NextNested(out record))
        {
            if (ended)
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
        while (!nested.Bytes.IsEmpty)
        {
            var length = WholeRecordLength(nested.Bytes.Span);
            if (length == 0)
            {
                losses.Add(nested.Start, nested.Start + nested.Bytes.Length, Unreadable);
                nested = default;
                break;
            }

            record = new(nested.Bytes[..length], nested.Start);
            nested = new(nested.Bytes[length..], nested.Start + length, nested.IsSummary);
            summaryHasChannels |= nested.IsSummary && record.Opcode == Opcode.Channel;
            if (record.Opcode is Opcode.Schema or Opcode.Channel || (record.Opcode == Opcode.Message && !nested.IsSummary))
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
        var start = position;
        if (start >= end || HeadAt(start, afterDamage: false) is not { } head)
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

        position += head.Length;
        if (head.Opcode == Opcode.DataEnd)
        {
            CheckData(start);
            Finish(position, dataIsWhole: true);
            return false;
        }

        var isRepeat = summaryHasChannels && head.Opcode is Opcode.Schema or Opcode.Channel;
        if (isRepeat || head.Opcode == Opcode.MessageIndex || IsTooLarge(start, head))
        {
            return false;
        }

        record = new(file.At(start, head.Length), start);
        return true;
    }

    private void EnterChunk(RecordHead head)
    {
        var (start, recordsStart) = (position, position + head.DataOffset);
        var fields = new FieldReader(file.At(start, head.DataOffset).Span[(McapFormat.PrefixBytes + (3 * 8))..]);
        var crc = fields.U32();
        if (fields.Prefixed() is { IsEmpty: false } compression)
        {
            var method = System.Text.Encoding.UTF8.GetString(compression[..Math.Min(compression.Length, 16)]);
            throw new InputException(new(name), $"is compressed with '{method}'; only uncompressed MCAP can be read");
        }

        hasChunks = true;
        var chunkEnd = start + head.Length;
        position = Math.Min(chunkEnd, end);
        if (IsTooLarge(start, head))
        {
            return;
        }

        var records = file.At(recordsStart, chunkEnd - recordsStart);
        if (chunkEnd <= file.Length && (crc == 0 ? IsWhole(chunkEnd) : crc == Crc32.HashToUInt32(records.Span)))
        {
            nested = new(records, recordsStart);
        }
        else if (chunkEnd > end && footer is null)
        {
            EnterCutChunk(records, recordsStart);
        }
        else
        {
            losses.Add(start, position, "a damaged chunk of messages, whose checksum is wrong");
        }
    }

    private void EnterCutChunk(ReadOnlyMemory<byte> records, long start)
    {
        var whole = 0;
        while (WholeRecordLength(records.Span[whole..]) is > 0 and var length && IsWhole(start + whole + length))
        {
            whole += length;
        }

        nested = new(records[..whole], start);
        readUnchecked = whole > 0;
        position = Math.Max(start + whole, end);
        cutAt = start + whole;
    }

    /// <summary>Moves on to the next byte at which a record can begin.</summary>
    private void SkipDamage()
    {
        var start = position;
        while (++position < end)
        {
            if (HeadAt(position, afterDamage: true) is { } head && (head.Opcode == Opcode.Chunk || IsWhole(position + head.Length)))
            {
                losses.Add(start, position, Unreadable);
                return;
            }
        }

        Finish(Math.Min(cutAt ?? start, file.Length), dataIsWhole: false);
    }

    private RecordHead? HeadAt(long offset, bool afterDamage)
    {
        var bytes = file.At(offset, RecordHead.MaxBytes).Span;
        var head = RecordHead.Parse(bytes);

        // Nothing bears out a bare message's length, so in a file of chunks it is taken for damage.
        var isDoubtful = head?.Opcode == Opcode.Message
            && (afterDamage || hasChunks || losses.All.Count > 0 || RecordHead.FitsAnotherOpcode(bytes));
        return isDoubtful ? null : head;
    }

    private bool IsHeaderAt(long offset) => offset < end && HeadAt(offset, afterDamage: true)?.Opcode == Opcode.Header;

    /// <summary>A record that runs into the closing zeros may have been cut there, unless the file ends with it.</summary>
    private bool IsWhole(long recordEnd) => recordEnd <= end || (footer is null && recordEnd == file.Length);

    private bool IsTooLarge(long start, RecordHead head)
    {
        if (head.Length > McapFormat.MaxRecordBytes)
        {
            losses.Add(start, position, $"a record larger than the limit of {McapFormat.MaxRecordBytes >> 20} MiB");
        }

        return head.Length > McapFormat.MaxRecordBytes;
    }

    /// <summary>Catches a change to what has no checksum of its own.</summary>
    private void CheckData(long dataEnd)
    {
        var crc = new FieldReader(file.At(dataEnd + McapFormat.PrefixBytes, sizeof(uint)).Span).U32();
        if (losses.All.Count == 0 && crc != 0 && crc != file.CrcOf(0, dataEnd))
        {
            losses.Add(dataEnd, dataEnd, "the file's checksum is wrong: a header, an index or the metadata has changed");
        }
    }

    private void Finish(long from, bool dataIsWhole)
    {
        ended = true;
        if (footer is null)
        {
            var cause = dataIsWhole ? "the closing index is cut off or damaged, which costs no message" : "the log is cut off";
            var padding = file.Length - Math.Max(from, file.PaddingStart) > sizeof(ulong) ? ", and zeros follow" : "";
            var caveat = readUnchecked ? "; the messages of its last chunk were read without their checksum" : "";
            losses.Add(from, file.Length, cause + padding + caveat);
            return;
        }

        if (from < end)
        {
            losses.Add(from, end, Unreadable);
        }

        if (file.PaddingStart < file.Length)
        {
            losses.Add(file.PaddingStart, file.Length, "zeros after the end of the log, which cost no message");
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
