using System.Text.RegularExpressions;
using LunaFsw.Missions;
using LunaFsw.Missions.Text;

namespace LunaFsw.Ground.Captures;

/// <summary>Bytes as a serial terminal, a program's source or a forum post gives them. A <see cref="HexDump"/> is one such form.</summary>
internal sealed partial class HexText
{
    public const char DosEndOfFile = '\u001A';

    private readonly MemoryStream _bytes;
    private HexDump? _dump;
    private bool _isInComment;

    /// <summary>The digit left over where a line's end cut a long run inside a byte.</summary>
    private string _halfByte = "";
    private InputPlace? _firstCut;

    private HexText(MemoryStream bytes) => _bytes = bytes;

    /// <summary>Reads to the end first, so that a mistake is reported before any row is printed.</summary>
    /// <exception cref="InputException">Something in it is neither hex nor a comment.</exception>
    public static MemoryStream Read(string path, TextReader text)
    {
        var hex = new HexText(new());
        for (var number = 1; text.ReadLine() is { } line; number++)
        {
            hex.Add(new(path, number), line.Trim('\uFEFF', DosEndOfFile).Trim());
        }

        if (hex._isInComment)
        {
            throw new InputException(new(path), "a comment that opens with /* is never closed; end it with */");
        }

        hex._bytes.Position = 0;
        return hex._halfByte.Length == 0
            ? hex._bytes
            : throw new InputException(hex._firstCut!.Value, "the line ends in half a byte; each byte of a run needs two hex digits");
    }

    /// <summary>A comment, a shell's prompt, a Markdown fence, a terminal's time stamp, or the C round an array.</summary>
    [GeneratedRegex("""
        /\*.*?\*/ | (?<open>/\*.*) | (\#|//).* | ^(\$\s|```).*
        | ^\[?\d\d:\d\d:\d\d\.\d+\]?(\s*->)? | ^[\w\s\[\]]+=\s*(?=[{\[]) | ^unsigned\sint\s.*
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex NotData();

    /// <summary>Between bytes. A prefix may be all that parts two: <c>\x59\x59</c>.</summary>
    [GeneratedRegex("""(^b(?=['"])|[\s,;:\-{}\[\]()'"]|\\x|0[xX](?=[0-9a-fA-F]))+""", RegexOptions.ExplicitCapture)]
    private static partial Regex Separator();

    private void Add(InputPlace place, string line)
    {
        line = _isInComment ? "/*" + line : line;
        _isInComment = false;
        var data = NotData().Replace(line, found =>
        {
            _isInComment |= found.Groups["open"].Success;
            return " ";
        }).Trim();
        if (data.Length == 0)
        {
            return;
        }

        _dump ??= _bytes.Length == 0 && HexDump.StartsAt(line) ? new(_bytes) : null;
        if (_dump is not null)
        {
            // A dump's text column may hold anything, the marks of a comment too.
            _isInComment = false;
            _dump.Add(place, line);
            return;
        }

        var words = Separator().Split(data).Where(word => word.Length > 0).ToList();
        words.ForEach(word => AddWord(place, word, isWholeLine: word.Length == data.Length));
    }

    private void AddWord(InputPlace place, string word, bool isWholeLine)
    {
        if (!word.All(char.IsAsciiHexDigit))
        {
            var stray = word.Index().First(next => !char.IsAsciiHexDigit(next.Item)).Index;
            throw new InputException(
                place,
                $"'{Printable.Excerpt(word[Math.Max(0, stray - 8)..])}' is not hex; "
                + "expected bytes such as 59 59 FA or 0x59,0x59,0xFA, and # before any comment");
        }

        // Arduino's print(value, HEX) leaves out a leading zero.
        var digits = _halfByte + word;
        digits = digits.Length == 1 ? "0" + digits : digits;
        var whole = digits.Length / 2 * 2;
        if (whole < digits.Length && !isWholeLine)
        {
            throw new InputException(
                place, $"'{Printable.Excerpt(word)}' has an odd number of digits; expected two hex digits to a byte, not decimal numbers");
        }

        _bytes.Write(Convert.FromHexString(digits.AsSpan(0, whole)));
        _halfByte = digits[whole..];
        _firstCut ??= _halfByte.Length > 0 ? place : null;
    }
}
