namespace LunaFsw.Reports.Charts;

/// <param name="Lanes">Names for an axis of rows instead of numbers.</param>
internal sealed record Axis(string Title, Interval Range, IReadOnlyList<string>? Lanes = null)
{
    /// <summary>A flat line still needs an axis of some length, with ticks of few digits.</summary>
    private const double LeastLength = 0.02;

    public Interval Range { get; } = Range.AtLeast(LeastLength);

    public static Axis Time(Interval timeS) => new("Time from launch, s", timeS);

    /// <summary>Room for zero and all the series.</summary>
    public static Axis Fitting(string title, params IEnumerable<Series> series) =>
        new(title, Interval.Of(series.SelectMany(one => one.Y).Append(0)).Padded(0.06));

    /// <summary>Rows from the top down; row i lies at −i.</summary>
    public static Axis OfLanes(IReadOnlyList<string> names) => new("", new(0.4 - names.Count, 0.6), names);

    public Tick[] Ticks(double most) => Lanes is null ? Range.Ticks(most) : [.. Lanes.Select((name, i) => new Tick(-i, name))];
}
