using System.Globalization;
using LunaFsw.Missions;
using LunaFsw.Missions.Faults;
using LunaFsw.Simulation;
using LunaFsw.Simulation.Results;
using LunaFsw.Tests.Telemetry.Recording;

namespace LunaFsw.Tests.Survival;

/// <summary>A dispersed flight with a fault, checked event by event. Unless told otherwise, it is logged and must replay exactly.</summary>
internal sealed class Timeline
{
    /// <summary>Set for a wider sweep than the tests can afford, in which every flight is replayed.</summary>
    private static readonly string? WideCount = Environment.GetEnvironmentVariable("LUNAFSW_FAULT_TIMES");

    /// <summary>How many times each fault is injected.</summary>
    private static readonly int Count = int.Parse(WideCount ?? "3", CultureInfo.InvariantCulture);

    private readonly string _story;
    private int _next;

    public Timeline(Mission mission, ulong seed, params Fault[] faults)
        : this(mission, seed, faults, isReplayed: true)
    {
    }

    public Timeline(Mission mission, ulong seed, Fault[] faults, bool isReplayed)
    {
        var options = new SimulationOptions(seed, Disperse: true) { Faults = faults };
        Flight = isReplayed || IsWide ? FlyAndReplay(mission, options) : Simulator.Fly(mission, options);
        NowS = faults.Length > 0 ? faults[0].AtS : 0;
        _story = $"Seed {seed}, {string.Join(", ", faults.AsEnumerable())}: {Summary.Reason} "
            + string.Join(", ", Summary.Events.Select(raised => $"{raised.TS:F2} {raised.Name}"));
    }

    public static bool IsWide => WideCount is not null;

    public FlightRecord Flight { get; }

    public FlightSummary Summary => Flight.Summary;

    /// <summary>Of the last event expected or, before any, of the fault.</summary>
    public double NowS { get; private set; }

    /// <summary>
    /// The reference sortie with this fault at times spread over a span. Each fault gets its own times and seeds.
    /// At most one flight of the span is replayed, since that costs several times the flight itself.
    /// </summary>
    public static IEnumerable<Timeline> Across(double fromS, double toS, Fault fault, bool isReplayed = true)
    {
        var salt = (ulong)$"{fault.Kind}{fault.Target}{fault.Value}{fromS}".Sum(letter => letter * 31);
        return Enumerable.Range(0, Count).Select(i => new Timeline(
            Examples.ReferenceSortie,
            salt + (ulong)i,
            [fault with { AtS = Math.Round(fromS + (toS - fromS) * (i + salt % 97 / 97.0) / Count, 3) }],
            isReplayed && (ulong)i == salt % (ulong)Count));
    }

    public Timeline Within(double seconds, string name, string detail = "")
    {
        _next = Summary.Events.ToList().FindIndex(
            _next, raised => raised.Name == name && raised.TS >= NowS && raised.Detail.Contains(detail, StringComparison.Ordinal));
        Assert.True(_next >= 0 && Summary.Events[_next].TS <= NowS + seconds, $"No {name} within {seconds} s of {NowS}. {_story}");
        NowS = Summary.Events[_next++].TS;
        return this;
    }

    public Timeline Never(string name)
    {
        Assert.True(Summary.Events.All(raised => raised.Name != name), $"There is a {name}. {_story}");
        return this;
    }

    public Timeline Ends(params Outcome[] outcomes)
    {
        Assert.True(outcomes.Contains(Summary.Outcome), _story);
        return this;
    }

    /// <summary>Aborted, on the pad to within the navigation's drift.</summary>
    public Timeline EndsAtHome()
    {
        Ends(Outcome.Aborted);
        Assert.True(Flight.Truth[^1].PositionM.Length < 25, _story);
        return this;
    }

    public Timeline KeepsMinimumValveTimes()
    {
        foreach (var valve in Flight.ValveEdges.GroupBy(edge => edge.Valve))
        {
            var timing = Flight.Mission.Vehicle.TimingOf(valve.Key);
            Assert.All(valve.Zip(valve.Skip(1)), edges =>
                Assert.True((edges.Second.TS - edges.First.TS) * 1000 > (edges.First.Open ? timing.MinOnMs : timing.MinOffMs) - 1e-6));
        }

        return this;
    }

    private static FlightRecord FlyAndReplay(Mission mission, SimulationOptions options)
    {
        var logged = LoggedFlight.Of(mission, options);
        logged.AssertReplaysExactly();
        return logged.Flight;
    }
}
