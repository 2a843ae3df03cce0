namespace LunaFsw.Missions.Power;

/// <summary>What a vehicle's parts draw. The defaults of the first six are the design study's Table 4.9.</summary>
internal sealed record Loads
{
    private const double AssumedCoilW = 10;
    private const double AssumedEfficiencyPercent = 90;

    public double ScannerW { get; init; } = 10;

    public double AltimeterW { get; init; } = 7;

    public double ImuW { get; init; } = 15;

    public double CameraW { get; init; } = 4.2;

    /// <summary>While it is lit.</summary>
    public double LedW { get; init; } = 80;

    public double ComputerW { get; init; } = 1.3;

    /// <summary>A radio, heaters and the like, for which the study has no figure.</summary>
    public Sourced OtherW { get; init; } = Sourced.Assume(0);

    public Sourced MainValveW { get; init; } = Sourced.Assume(AssumedCoilW);

    public Sourced IsolationValveW { get; init; } = Sourced.Assume(AssumedCoilW);

    /// <summary>Of each attitude jet.</summary>
    public Sourced JetValveW { get; init; } = Sourced.Assume(AssumedCoilW);

    /// <summary>Of the converters between the battery and every load.</summary>
    public Sourced EfficiencyPercent { get; init; } = Sourced.Assume(AssumedEfficiencyPercent);
}

/// <summary>A figure, and whether it only stands in for one that the user has not given.</summary>
internal readonly record struct Sourced(double Value, bool IsAssumed = false)
{
    public static Sourced Assume(double value) => new(value, IsAssumed: true);

    public Sourced Unless(double? given) => given is { } value ? new(value) : this;
}
