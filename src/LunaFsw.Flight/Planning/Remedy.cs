using System.Globalization;
using LunaFsw.Maths;
using static System.FormattableString;

namespace LunaFsw.Flight.Planning;

/// <summary>Finds the value of a key that would mend what a warning or a refusal speaks of.</summary>
internal static class Remedy
{
    /// <summary>The search walks from the present value to the furthest in this many steps, each the same ratio.</summary>
    private const int Steps = 24;

    /// <summary>For a key that helps the more, the further it goes: if the furthest value does not work, no other is tried.</summary>
    public static string? For(string key, double now, double furthest, Func<double, bool> works) =>
        now > 0 && works(furthest) ? Nearest(key, now, furthest, works) : null;

    /// <returns>"key = value", with the nearest value of two digits that works; or null.</returns>
    public static string? Nearest(string key, double now, double furthest, Func<double, bool> works) => Enumerable.Range(1, Steps)
        .Select(step => now * Portable.Exp(Portable.Log(furthest / now) * step / Steps))
        .Select(value => double.Parse(Invariant($"{value:G2}"), CultureInfo.InvariantCulture))
        .Where(value => value != now && works(value)).Select(value => Invariant($"{key} = {value:0.########}")).FirstOrDefault();

    /// <summary>As the end of a sentence: "set a, or b" and then what always helps.</summary>
    public static string InWords(IEnumerable<string?> settings, string otherwise) =>
        settings.OfType<string>().ToArray() is { Length: > 0 } found ? $"set {string.Join(", or ", found)}, or {otherwise}" : otherwise;
}
