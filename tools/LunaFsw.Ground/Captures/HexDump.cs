using System.Text.RegularExpressions;
using LunaFsw.Missions;
using LunaFsw.Missions.Text;

namespace LunaFsw.Ground.Captures;

/// <summary>Lines of an offset, bytes and perhaps their text, as from <c>xxd</c>, <c>hexdump -C</c> or Wireshark.</summary>
internal sealed partial class HexDump(Stream bytes)
{
    /// <summary>For one <c>*</c>. More is a mistyped offset, and would fill the memory.</summary>
    private const long MostRepeatedBytes = 1 << 26;

    private byte[] _lastRow = [];
    private long? _nextOffset;
    private bool _repeats;

    public static bool StartsAt(string line) => FirstLine().IsMatch(line);

    /// <exception cref="InputException">The line is no part of a dump, or does not follow on from the last.</exception>
    public void Add(InputPlace place, string line)
    {
        if (line == "*")
        {
            _repeats = _lastRow.Length > 0;
            return;
        }

        if (SwappedWords().IsMatch(line))
        {
            throw new InputException(place, "plain hexdump and od swap each pair of bytes; make the dump with hexdump -C or xxd");
        }

        var found = Line().Match(line);
        var row = Convert.FromHexString(found.Groups["row"].Value.Replace(" ", "", StringComparison.Ordinal));

        // The text column has a character for each byte, and may have a bar at either end.
        if (!found.Success || line[found.Length..].Trim().Length > row.Length + 2)
        {
            throw new InputException(
                place, $"'{Printable.Excerpt(line)}' is no line of a hex dump; expected an offset, bytes in hex, and then only their text");
        }

        var offset = Convert.ToInt64(found.Groups["offset"].Value, 16);
        for (; _repeats && offset - _nextOffset is > 0 and <= MostRepeatedBytes; _nextOffset += _lastRow.Length)
        {
            bytes.Write(_lastRow);
        }

        // At 0 another dump begins.
        if (offset != 0 && offset != (_nextOffset ?? offset))
        {
            throw new InputException(
                place,
                $"the offset is {offset:x}, but the bytes before it end at {_nextOffset:x}; expected every line, with its offset in hex");
        }

        bytes.Write(row);
        (_lastRow, _nextOffset, _repeats) = (row, offset + row.Length, false);
    }

    /// <summary>An offset is told from data by its colon, by a text column in bars, or by being 0 and wider than what follows it.</summary>
    [GeneratedRegex(
        @"^((0x)?[0-9a-f]{4,12}(:\s|\s.*\|$)|0{4,12}\s+[0-9a-f]{2}\s|0{7}\s)", RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex FirstLine();

    /// <summary>Two spaces end the bytes, but for the pair that <c>hexdump -C</c> puts after the eighth.</summary>
    [GeneratedRegex("""
        ^(0x)?(?<offset>[0-9a-f]{4,12}):?
        (\s+(?<row>([0-9a-f]{2}\ ){8}(\ [0-9a-f]{2})+ | ([0-9a-f]{2})+(\ ([0-9a-f]{2})+)*))?
        (?=\s|$)
        """, RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Line();

    [GeneratedRegex(@"^[0-9a-f]{7}(\s+[0-9a-f]{4,6})+$", RegexOptions.ExplicitCapture)]
    private static partial Regex SwappedWords();
}
