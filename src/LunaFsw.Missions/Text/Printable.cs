namespace LunaFsw.Missions.Text;

/// <summary>Keeps a file's text from steering the terminal that shows it.</summary>
internal static class Printable
{
    /// <summary>Enough to recognise a value by, and short enough to leave the message readable.</summary>
    private const int ExcerptLength = 60;

    /// <summary>Control codes, line separators, and the marks that reorder the text after them.</summary>
    public static bool IsControl(char c) =>
        char.IsControl(c) || c is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');

    public static string Escape(string text) => string.Concat(text.Select(c => IsControl(c) ? $"\\u{(int)c:X4}" : c.ToString()));

    public static string Excerpt(string text) => text.Length <= ExcerptLength
        ? text
        : text[..(char.IsLowSurrogate(text[ExcerptLength]) ? ExcerptLength - 1 : ExcerptLength)] + "...";
}
