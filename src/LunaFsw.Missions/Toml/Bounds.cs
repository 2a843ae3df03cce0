using System.Globalization;

namespace LunaFsw.Missions.Toml;

/// <summary>The values that a number may take. NaN and the infinities lie outside all bounds.</summary>
internal readonly record struct Bounds(double Min, double Max, bool ExcludesMin = false)
{
    public static Bounds Positive(double max) => new(0, max, ExcludesMin: true);

    public static Bounds PlusOrMinus(double max) => new(-max, max);

    public bool Contains(double value) => (ExcludesMin ? value > Min : value >= Min) && value <= Max;

    public override string ToString() =>
        ExcludesMin ? $"above {Format(Min)} up to {Format(Max)}" : $"from {Format(Min)} to {Format(Max)}";

    public static string Format(double value) => value.ToString("0.#########", CultureInfo.InvariantCulture);
}
