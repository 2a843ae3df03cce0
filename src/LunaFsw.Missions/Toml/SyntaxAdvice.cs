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

    public static InputException Explain(string fileName, string text, DiagnosticMessage error)
    {
        var lines = text.TrimEnd('\n').Split('\n');
        var index = (int)Math.Min((uint)error.Span.Start.Line, lines.Length - 1);
        var line = lines[index][..Math.Min(lines[index].Length, LongestLine)];
        var pair = KeyAndValue().Match(line);
        var value = pair.Success ? pair.Groups["value"].Value.Trim(' ', '\t') : null;
        var advice = AdviceOn(line, value) ?? $"this is not valid TOML ({Printable.Excerpt(error.Message)})";
        return new InputException(
            new InputPlace(fileName, index + 1, Printable.Excerpt(pair.Groups["key"].Value)),
            $"cannot read `{Printable.Excerpt(value ?? line.Trim())}`: {advice}");
    }

    private static string? AdviceOn(string line, string? value) => value switch
    {
        _ when line.FirstOrDefault(IsInvisible) is not '\0' and var odd =>
            $"the line holds the invisible character U+{(int)odd:X4}; delete it, or type a plain space",
        null when line.TrimStart().StartsWith('[') => "write a header as [name], or [[name]] for an entry of a list",
        null => "write each line as key = value, as a [header] or as a # comment",
        "" => "the value is missing; write it after the = sign",
        ['“' or '”' or '„' or '‘' or '’' or '«', ..] => "these are typographic quotes; use straight ones, \"like this\"",
        ['"', ..] when value.Contains('\\') => "a backslash in double quotes starts an escape; use / or 'single quotes'",
        _ when value.AsSpan().ContainsAny('−', '–') => "this is a typographic dash; type a plain - for minus",
        _ when DecimalComma().IsMatch(value) => "write a number with a decimal point and no commas, such as 1234.5",
        _ when value.ToLowerInvariant() is "true" or "false" or "yes" or "no" => "write true or false, in lower case",
        [var first, ..] when char.IsLetter(first) => "put text in quotes, \"like this\"",
        [(>= '0' and <= '9') or '-' or '+' or '.', ..] =>
            "write a plain number such as 0.5 or 1200: digits on both sides of a point, no leading zero, no spaces, no unit",
        _ => null,
    };

    private static bool IsInvisible(char c) =>
        c is not (' ' or '\t') && (char.IsWhiteSpace(c) || Printable.IsControl(c) || c is '\u200B' or '\uFEFF');

    [GeneratedRegex("""^\s*(?<key>[\w.-]+)\s*=(?<value>("[^"]*"|'[^']*'|[^#])*)""")]
    private static partial Regex KeyAndValue();

    [GeneratedRegex(@"^[+-]?[\d.]+,\d")]
    private static partial Regex DecimalComma();
}
