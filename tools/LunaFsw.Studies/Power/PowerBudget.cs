using LunaFsw.Power;

namespace LunaFsw.Studies.Power;

/// <summary>A mission's loads and the packs that can feed them. Powers and energies have no margin, and are at the loads.</summary>
public sealed record PowerBudget
{
    internal PowerBudget()
    {
    }

    /// <summary>What it was worked out for.</summary>
    public required PowerConditions Conditions { get; init; }

    /// <summary>Each part that draws power.</summary>
    public required IReadOnlyList<Load> Loads { get; init; }

    /// <summary>The time on the pad, then each row of the plan.</summary>
    public required IReadOnlyList<Stage> Stages { get; init; }

    /// <summary>The load, and the vehicle's own pack under it, on both sides of each change.</summary>
    public required IReadOnlyList<BusSample> Timeline { get; init; }

    /// <summary>All but the valves, with the LED lit: the total of the design study's Table 4.9.</summary>
    public required double EquipmentW { get; init; }

    /// <summary>With the engine's two valves open and the jets and the LED at their greatest mean.</summary>
    public required double SustainedW { get; init; }

    /// <summary>With the LED lit, the engine's two valves open, and the most jets that open together.</summary>
    public required double PeakW { get; init; }

    /// <summary>From power-on to the last landing.</summary>
    public required double EnergyWh { get; init; }

    /// <summary>The peak with the converters' loss.</summary>
    public double BatteryPeakW => PeakW * 100 / Conditions.EfficiencyPercent;

    /// <summary>The energy with the converters' loss.</summary>
    public double BatteryEnergyWh => EnergyWh * 100 / Conditions.EfficiencyPercent;

    /// <summary>What would take the LED's flash off the cells. Null if there is no LED.</summary>
    public required LedCapacitor? Capacitor { get; init; }

    /// <summary>The lightest pack of each cell that can serve, lightest first.</summary>
    public required IReadOnlyList<Pack> Packs { get; init; }

    /// <summary>The cells of which no pack can serve.</summary>
    public required IReadOnlyList<UnfitCell> Unfit { get; init; }

    /// <summary>The design study's own first guess, six in series, for each of its lithium D cells.</summary>
    public required IReadOnlyList<Pack> SixDCells { get; init; }

    /// <summary>The pack that the vehicle file names, or null if it names none.</summary>
    public required Pack? OwnPack { get; init; }

    /// <summary>The names of the numbers here that rest on an assumed load or condition.</summary>
    public required IReadOnlyList<string> Assumed { get; init; }
}

/// <summary>One part that draws power.</summary>
public sealed record Load
{
    /// <summary>Such as "scanner" or "main valve".</summary>
    public required string Name { get; init; }

    /// <summary>While it is on; of one jet.</summary>
    public required double PowerW { get; init; }

    /// <summary>Over the mission; added up over the jets.</summary>
    public required double OnTimeS { get; init; }

    /// <summary>Over the mission.</summary>
    public double EnergyWh => PowerW * OnTimeS / Discharge.SecondsPerHour;

    /// <summary>The names of the properties whose values no source gives.</summary>
    public IReadOnlyList<string> Assumed { get; init; } = [];
}

/// <summary>An instant of the timeline. The valves are at their stage's mean.</summary>
public sealed record BusSample
{
    /// <summary>From launch, so negative on the pad.</summary>
    public required double TimeS { get; init; }

    /// <summary>At the loads.</summary>
    public required double LoadW { get; init; }

    /// <summary>Of the vehicle's own pack at its own temperature, as the simulator has it.</summary>
    public required double BusV { get; init; }

    /// <summary>Left in that pack.</summary>
    public required double ChargePercent { get; init; }
}
