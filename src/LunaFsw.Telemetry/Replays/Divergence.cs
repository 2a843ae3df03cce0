using LunaFsw.Maths;
using LunaFsw.Signals;

namespace LunaFsw.Telemetry.Replays;

/// <summary>Gathers where, and by how much, a replay's estimate, valves and events differ from the log's.</summary>
internal sealed class Divergence(IEnumerable<string> valveNames)
{
    /// <summary>An event that comes this near to its like in the log has moved. A farther one is another event.</summary>
    private const long SameEventUs = 1_000_000;

    private readonly List<FlightEvent> _logged = [];
    private readonly List<FlightEvent> _replayed = [];

    public Difference PositionM { get; } = new();

    public Difference VelocityMps { get; } = new();

    public Difference AttitudeDeg { get; } = new();

    public ValveDifference[] Valves { get; } = [.. valveNames.Select(name => new ValveDifference(name))];

    public void AddEstimate(in FlightStatus logged, in FlightStatus replayed)
    {
        var (timeUs, turn) = (logged.TimeUs, logged.BodyToSite.Inverse * replayed.BodyToSite);
        PositionM.Add(timeUs, Distance(logged.PositionM, replayed.PositionM));
        VelocityMps.Add(timeUs, Distance(logged.VelocityMps, replayed.VelocityMps));
        AttitudeDeg.Add(timeUs, logged.BodyToSite == replayed.BodyToSite ? 0 : turn.ToRotationVector().Length * Units.DegPerRad);

        static double Distance(Vec3 a, Vec3 b) => a == b ? 0 : (a - b).Length;
    }

    public void AddValves(long timeUs, ValveSet logged, ValveSet replayed)
    {
        for (var i = 0; i < Valves.Length; i++)
        {
            Valves[i].Add(timeUs, (logged.Bits >> i & 1) != 0, (replayed.Bits >> i & 1) != 0);
        }
    }

    public void AddLogged(FlightEvent raised) => _logged.Add(raised);

    public void AddReplayed(FlightEvent raised) => _replayed.Add(raised);

    /// <summary>Those that moved, or that only one side has, in order of time.</summary>
    public IReadOnlyList<EventDifference> Events()
    {
        var unmatched = _replayed.GroupBy(Identity).ToDictionary(like => like.Key, like => new Queue<FlightEvent>(like));
        List<EventDifference> found = [];
        foreach (var logged in _logged)
        {
            var like = unmatched.GetValueOrDefault(Identity(logged)) ?? [];
            while (like.TryPeek(out var earlier) && earlier.TimeUs < logged.TimeUs - SameEventUs)
            {
                found.Add(new(like.Dequeue(), null, earlier.TimeUs));
            }

            long? replayedUs = like.TryPeek(out var next) && next.TimeUs <= logged.TimeUs + SameEventUs ? like.Dequeue().TimeUs : null;
            found.Add(new(logged, logged.TimeUs, replayedUs));
        }

        found.AddRange(unmatched.Values.SelectMany(like => like).Select(raised => new EventDifference(raised, null, raised.TimeUs)));
        return [.. found.Where(one => one.LoggedUs != one.ReplayedUs).OrderBy(one => one.Event.TimeUs)];

        static (EventKind, int) Identity(FlightEvent raised) => (raised.Kind, raised.Subject);
    }
}

/// <summary>Of one quantity. Times are since power-on.</summary>
internal sealed class Difference
{
    /// <summary>Null if the quantity never differs.</summary>
    public long? FirstUs { get; private set; }

    /// <summary>Infinite if one side was not a number.</summary>
    public double Largest { get; private set; }

    public long? LargestUs { get; private set; }

    public void Add(long timeUs, double size)
    {
        size = double.IsNaN(size) ? double.PositiveInfinity : size;
        if (size > Largest)
        {
            (FirstUs, Largest, LargestUs) = (FirstUs ?? timeUs, size, timeUs);
        }
    }
}

/// <summary>Of one valve. A frame counts as a millisecond.</summary>
internal sealed class ValveDifference(string name)
{
    private long _spellMs;
    private long _spellStartUs;

    public string Name => name;

    /// <summary>The spells for which the two commands differ without a break, each at its start.</summary>
    public Difference SpellMs { get; } = new();

    public long DifferentMs { get; private set; }

    public long LoggedOpenMs { get; private set; }

    public long ReplayedOpenMs { get; private set; }

    public void Add(long timeUs, bool isOpenInLog, bool isOpenInReplay)
    {
        LoggedOpenMs += isOpenInLog ? 1 : 0;
        ReplayedOpenMs += isOpenInReplay ? 1 : 0;
        (_spellStartUs, _spellMs) = (_spellMs == 0 ? timeUs : _spellStartUs, isOpenInLog == isOpenInReplay ? 0 : _spellMs + 1);
        DifferentMs += _spellMs > 0 ? 1 : 0;
        SpellMs.Add(_spellStartUs, _spellMs);
    }
}

/// <param name="LoggedUs">Null if only the replay has it.</param>
/// <param name="ReplayedUs">Null if only the log has it.</param>
internal sealed record EventDifference(FlightEvent Event, long? LoggedUs, long? ReplayedUs);
