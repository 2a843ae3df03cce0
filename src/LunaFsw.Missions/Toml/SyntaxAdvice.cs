using System.Text.RegularExpressions;
using LunaFsw.Missions.Text;
using Tomlyn.Syntax;

namespace LunaFsw.Missions.Toml;

/// <summary>Says how to mend a line that is not TOML. The parser's own words serve when no common slip fits.</summary>
internal static partial class SyntaxAdvice
{
    public static readonly string TooDeep = $"lists and tables nest deeper than the limit of {TomlTree.MaxDepth}; flatten them";

    /// <summary>The patterns look at no more of a line than this, so a huge line costs no time.</summary>
    private const int LongestLine = 500;

    private const string LongQuote = "\"\"\"";

    public static InputException Explain(string fileName, string text, DiagnosticMessage error)
    {
        var lines = text.TrimEnd('\n').Split('\n');
        var index = (int)Math.Min((uint)error.Span.Start.Line, lines.Length - 1);
        var opening = UnclosedBefore(lines, index);
        var line = lines[opening ?? index];
        var (key, value) = Split(line);
        var advice = opening is null
            ? AdviceOn(line, value) ?? $"this is not valid TOML ({Printable.Excerpt(error.Message)})"
            : "it is never closed; add the closing bracket or quotes";
        return new InputException(
            new InputPlace(fileName, (opening ?? index) + 1, Printable.Excerpt(key)),
            value == "" ? advice : $"cannot read `{Printable.Excerpt(value ?? line.Trim())}`: {advice}");
    }

    /// <returns>0 if the brackets alone do not tell.</returns>
    public static int FirstLineTooDeep(string text)
    {
        var depth = 0;
        foreach (var (index, line) in text.Split('\n').Index())
        {
            foreach (var c in line.TakeWhile(c => c != '#'))
            {
                depth += c switch { '[' or '{' => 1, ']' or '}' => -1, _ => 0 };
                if (depth >= TomlTree.MaxDepth)
                {
                    return index + 1;
                }
            }
        }

        return 0;
    }

    /// <summary>The parser notices an unclosed value only further down, on a line that has nothing wrong with it.</summary>
    private static int? UnclosedBefore(string[] lines, int index)
    {
        var quoted = Array.FindLastIndex(lines, index, line => line.Contains(LongQuote, StringComparison.Ordinal));
        if (lines.Take(index + 1).Sum(line => line.AsSpan().Count(LongQuote)) % 2 == 1)
        {
            return quoted;
        }

        if (index == 0 || (Split(lines[index]).Value is null && !lines[index].TrimStart().StartsWith('[')))
        {
            return null;
        }

        var pair = Array.FindLastIndex(lines, index - 1, line => Split(line).Value is not null);
        if (pair < 0 || Split(lines[pair]).Value is not (['[', ..] or ['{', _, ..]))
        {
            return null;
        }

        var code = string.Concat(lines[pair..index].Select(line => line.Split('#')[0]));
        return code.Count(c => c is '[' or '{') > code.Count(c => c is ']' or '}') ? pair : null;
    }

    /// <returns>A null value if the line is not of the form key = value.</returns>
    private static (string Key, string? Value) Split(string line) =>
        KeyAndValue().Match(line, 0, Math.Min(line.Length, LongestLine)) is { Success: true } pair
            ? (pair.Groups["key"].Value, pair.Groups["value"].Value.Trim(' ', '\t'))
            : ("", null);

    private static string? AdviceOn(string line, string? value) => value switch
    {
        _ when line.FirstOrDefault(IsInvisible) is not '\0' and var odd =>
            $"the line holds the invisible character U+{(int)odd:X4}; delete it, or type a plain space",
        _ when line.Contains('\uFFFD') => "U+FFFD stands where an earlier conversion lost a character; type that one again",
        null when line.TrimStart().StartsWith('[') => "write a header as [name], or [[name]] for an entry of a list",
        null => "write each line as key = value, as a [header] or as a # comment",
        "" => "the value is missing; write it after the = sign",
        ['“' or '”' or '„' or '‘' or '’' or '«', ..] => "these are typographic quotes; use straight ones, \"like this\"",
        ['"', ..] when value.Contains('\\') => "a backslash in double quotes starts an escape; use / or 'single quotes'",
        _ when value.AsSpan().ContainsAny('−', '–') => "this is a typographic dash; type a plain - for minus",
        _ when DecimalComma().IsMatch(value) => "write a number with a decimal point and no commas, such as 1234.5",
        _ when value is "True" or "False" or "TRUE" or "FALSE" or "yes" or "no" => "write true or false, in lower case",
        [var first, ..] when char.IsLetter(first) => "put text in quotes, \"like this\"",
        [(>= '0' and <= '9') or '-' or '+' or '.', ..] =>
            "write a plain number such as 0.5 or 1200: digits on both sides of a point, no leading zero, no spaces, no unit",
        _ => null,
    };

    private static bool IsInvisible(char c) =>
        c is not (' ' or '\t') && (char.IsWhiteSpace(c) || Printable.IsControl(c) || c is '\u200B' or '\uFEFF');

    [GeneratedRegex("""^\s*(?<key>[\w.-]+)\s*=(?<value>("[^"]*"|'[^']*'|[^#])*)""")]
    private static partial Regex KeyAndValue();

    // Alone, as in 1,62; or in a list whose own commas have a space after them, as in [0,05, 0,1, 0].
    [GeneratedRegex(@"^[+-]?[\d.]+,\d|^[\[{](?=.*[,;] ).*\d,\d")]
    private static partial Regex DecimalComma();
}
