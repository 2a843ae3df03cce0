using LunaFsw.Maths;
using static System.FormattableString;

namespace LunaFsw.Flight.Planning;

/// <summary>Finds the value of a key that would mend what a warning or a refusal speaks of.</summary>
internal static class Remedy
{
    /// <summary>The search walks from the present value to the furthest in this many steps, each the same ratio.</summary>
    private const int Steps = 24;

    /// <param name="now">Above zero, as is <paramref name="furthest"/>.</param>
    /// <returns>"key = value", with the nearest round value that works; null if not even the furthest does.</returns>
    public static string? For(string key, double now, double furthest, Func<double, bool> works)
    {
        if (!(now > 0 && furthest > 0) || now == furthest || !works(furthest))
        {
            return null;
        }

        var value = Enumerable.Range(1, Steps - 1).Select(step => Rounded(now * Portable.Exp(Portable.Log(furthest / now) * step / Steps)))
            .Where(each => each != now).FirstOrDefault(works, furthest);
        return Invariant($"{key} = {value:0.########}");
    }

    /// <summary>As the end of a sentence: "set a, or b" and then what always helps.</summary>
    public static string InWords(IEnumerable<string?> settings, string otherwise) =>
        settings.OfType<string>().ToArray() is { Length: > 0 } found ? $"set {string.Join(", or ", found)}, or {otherwise}" : otherwise;

    /// <summary>To two significant digits.</summary>
    private static double Rounded(double value) => double.Parse(Invariant($"{value:G2}"), System.Globalization.CultureInfo.InvariantCulture);
}
