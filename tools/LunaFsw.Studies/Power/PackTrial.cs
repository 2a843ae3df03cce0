using LunaFsw.Missions.Power;
using LunaFsw.Power;
using static System.FormattableString;

namespace LunaFsw.Studies.Power;

/// <summary>A pack run through a mission. Its heaviest loads may come at any time, so it meets them last, at its weakest.</summary>
internal sealed class PackTrial
{
    private readonly PowerConditions _conditions;
    private readonly double _sustainedA;
    private readonly double _peakA;

    public PackTrial(PackSpec pack, Demand demand, PowerConditions conditions)
    {
        var discharge = new Discharge(pack, conditions.LowV);
        foreach (var (powerW, timeS) in demand.Stages)
        {
            discharge.Drain(powerW, timeS);
        }

        (Pack, _conditions, SpentPercent, LowestV) = (pack, conditions, 100 * discharge.SpentShare, discharge.Under(demand.PeakW).BusV);

        // A bus that has collapsed says nothing of the current that was wanted, so that is taken at no less than the low mark.
        _sustainedA = demand.SustainedW / Math.Max(discharge.Under(demand.SustainedW).BusV, conditions.LowV) / pack.Parallel;
        _peakA = demand.PeakW / Math.Max(LowestV, conditions.LowV) / pack.Parallel;
    }

    public PackSpec Pack { get; }

    public double SpentPercent { get; }

    public double LowestV { get; }

    public bool Serves => !IsOutOfRange && !IsTooHigh && !IsTooLow && PowerUse <= 1 && EnergyUse <= 1;

    public bool IsTooLow => LowestV < _conditions.LowV;

    /// <summary>The limit that it comes nearest to or, if it does not serve, the first cause.</summary>
    public PackLimit Limit => this switch
    {
        { IsOutOfRange: true } => PackLimit.Temperature,
        _ when IsTooHigh || Pack.FullV <= _conditions.LowV => PackLimit.Voltage,

        // An overloaded or flat pack sags too, so the sag is blamed only where it is alone.
        _ when Math.Max(PowerUse, EnergyUse) <= 1 && SagUse > Math.Max(PowerUse, EnergyUse) => PackLimit.Voltage,
        _ => PowerUse >= EnergyUse ? PackLimit.Power : PackLimit.Energy,
    };

    public string? Shortfall => Serves ? null : Limit switch
    {
        PackLimit.Temperature => Invariant($"it works from {Pack.Cell.ColdestC:G4} to {Pack.Cell.HottestC:G4} °C, ")
            + Invariant($"and the range is {_conditions.ColdestC:G4} to {_conditions.HottestC:G4} °C"),
        PackLimit.Voltage when IsTooHigh => Invariant($"it gives {Pack.FullV:G4} V when full, and the bus takes {_conditions.HighV:G4} V"),
        PackLimit.Voltage => Invariant($"it falls to {LowestV:G4} V, and the bus is low at {_conditions.LowV:G4} V"),
        PackLimit.Energy => Invariant($"it ends {SpentPercent:G4} % spent, and the most is {_conditions.DepthOfDischargePercent:G4} %"),
        _ when _sustainedA > Pack.Cell.ContinuousA =>
            Invariant($"a cell must give {_sustainedA:G4} A, and is rated for {Pack.Cell.ContinuousA:G4} A"),
        _ => Invariant($"a cell must give pulses of {_peakA:G4} A, and is rated for {Pack.Cell.PulseA:G4} A"),
    };

    private bool IsOutOfRange => _conditions.ColdestC < Pack.Cell.ColdestC || _conditions.HottestC > Pack.Cell.HottestC;

    private bool IsTooHigh => Pack.FullV > _conditions.HighV;

    // Each is the share of what its limit allows.
    private double PowerUse => Math.Max(_sustainedA / Pack.Cell.ContinuousA, _peakA / Pack.Cell.PulseA);

    private double EnergyUse => SpentPercent / _conditions.DepthOfDischargePercent;

    private double SagUse => (Pack.FullV - LowestV) / (Pack.FullV - _conditions.LowV);
}
