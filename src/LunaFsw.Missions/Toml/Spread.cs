namespace LunaFsw.Missions.Toml;

/// <summary>A size that differs from one build to the next. A dispersed flight draws it evenly from low to high.</summary>
/// <param name="Usual">What a flight that is not dispersed takes.</param>
internal readonly record struct Spread(double Low, double Usual, double High)
{
    /// <summary>A size given as one number is an estimate, so builds differ from it by this share either way.</summary>
    private const double Scatter = 0.1;

    public static Spread Between(double low, double high) => new(low, (low + high) / 2, high);

    public static Spread Exactly(double size) => new(size, size, size);

    public static Spread About(double size, Bounds bounds) =>
        new(Math.Max(bounds.Min, size * (1 - Scatter)), size, Math.Min(bounds.Max, size * (1 + Scatter)));
}
