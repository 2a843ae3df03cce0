using System.Buffers;
using System.Globalization;

namespace LunaFsw.Simulation.Output;

/// <summary>Fields of RFC 4180 files, the same in every locale.</summary>
internal static class Csv
{
    /// <summary>Spreadsheets in many locales split on semicolons and tabs too.</summary>
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    /// <summary>Quoted where needed. What a spreadsheet would take for a formula gets a leading apostrophe.</summary>
    public static string Text(string text)
    {
        if (text is ['\t' or '\r', ..] || text.TrimStart() is ['=' or '+' or '-' or '@', ..])
        {
            text = "'" + text;
        }

        return text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }

    /// <summary>Writes a number rounded to <paramref name="decimals"/> places, and the comma after it.</summary>
    public static void WriteField(this TextWriter file, double value, int decimals)
    {
        // The shortest form of a rounded number prints several times faster than a fixed format. Adding zero turns −0 into 0.
        Span<char> digits = stackalloc char[32];
        (Math.Round(value, decimals) + 0.0).TryFormat(digits, out var length, default, CultureInfo.InvariantCulture);
        file.Write(digits[..length]);
        file.Write(',');
    }
}
