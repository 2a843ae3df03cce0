using LunaFsw.Power;

namespace LunaFsw.Studies.Power;

/// <summary>A stretch of the mission with one mean load, but for the LED's flashes.</summary>
public sealed record Stage
{
    /// <summary><c>pad</c>, a kind of leg as <c>luna plan</c> names it, or <c>landed</c> for a picture after the last landing.</summary>
    public required string Kind { get; init; }

    /// <summary>From launch.</summary>
    public required double StartS { get; init; }

    /// <summary>How long it lasts.</summary>
    public required double TimeS { get; init; }

    /// <summary>The isolation valve is open all this while.</summary>
    public bool IsAirborne { get; init; }

    /// <summary>The share of the time for which the main valve is open.</summary>
    public double MainDuty { get; init; }

    /// <summary>The mean number of attitude jets that are open.</summary>
    public double JetsOpen { get; init; }

    /// <summary>When each exposure begins, from launch.</summary>
    public IReadOnlyList<double> FlashesS { get; init; } = [];

    /// <summary>The mean load between flashes.</summary>
    public double UnlitW { get; init; }

    /// <summary>The mean load, flashes and all.</summary>
    public double MeanW { get; init; }

    /// <summary>At the loads.</summary>
    public double EnergyWh => MeanW * TimeS / Discharge.SecondsPerHour;
}
