using LunaFsw.Missions;
using LunaFsw.Signals;
using LunaFsw.Telemetry.Dictionary;

namespace LunaFsw.Simulation.Results;

/// <param name="Name">Lower case with hyphens, such as <c>mode-flying</c> or <c>thrust-brake</c>.</param>
/// <param name="Detail">Words for a reader, or empty. May hold names from the user's files.</param>
internal sealed record NamedEvent(double TS, string Name, string Detail)
{
    /// <param name="before">The event before this one, if there is one.</param>
    /// <param name="mission">Null if it is not known, which leaves the bare names.</param>
    public static NamedEvent Of(in FlightEvent raised, in FlightEvent before, double timeS, Mission? mission) => mission is null
        ? new(timeS, EventNames.OfKind(raised), EventNames.OfSubject(raised))
        : new(timeS, EventWords.Name(raised), EventWords.Detail(raised, before, mission));
}
