namespace LunaFsw.Telemetry.Mcap;

/// <summary>The end of a file that was finished and whose summary is sound.</summary>
/// <param name="SummaryStart">Equal to <paramref name="Start"/> if there is no summary.</param>
internal readonly record struct Footer(long SummaryStart, long Start)
{
    public static Footer? Find(FileWindow file)
    {
        var start = file.PaddingStart - McapFormat.Magic.Length - McapFormat.FooterBytes;
        if (start < McapFormat.Magic.Length)
        {
            return null;
        }

        var fields = new FieldReader(file.At(start, file.PaddingStart - start).Span);
        var isFooter = fields.Opcode() == Opcode.Footer && fields.U64() == McapFormat.FooterBytes - McapFormat.PrefixBytes;
        var (statedStart, _, crc) = (fields.U64(), fields.U64(), fields.U32());
        if (!isFooter || statedStart > (ulong)start || !fields.Take(8).SequenceEqual(McapFormat.Magic))
        {
            return null;
        }

        var summaryStart = statedStart == 0 ? start : (long)statedStart;
        var isSound = crc == 0 || crc == file.CrcOf(summaryStart, start + McapFormat.FooterBytes - sizeof(uint));
        return isSound ? new(summaryStart, start) : null;
    }
}
