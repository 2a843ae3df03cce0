using LunaFsw.Maths;
using LunaFsw.Missions.Power;
using LunaFsw.Missions.Vehicles;

namespace LunaFsw.Power;

/// <summary>
/// A pack as it drains: a voltage that falls with the charge spent, behind a resistance, feeding loads of constant power.
/// The plant and the power study both run this. Nothing here allocates once it is made.
/// </summary>
internal sealed class Discharge
{
    public const double SecondsPerHour = 3600;

    /// <summary>With this share spent, the voltage has sloped from open-circuit to nominal. It then falls to nothing.</summary>
    public const double KneeShare = 0.9;

    /// <summary>The loads draw constant power down to the low mark, kept between these, and constant current below it.</summary>
    private const double LeastSupplyV = 1, UsualSupplyV = 5;

    /// <summary>Assumed: the resistance doubles with each such step under room temperature.</summary>
    private const double DoublingK = 30;

    /// <summary>What the worst cold leaves of the capacity.</summary>
    private const double LeastCapacityShare = 0.01;

    /// <summary>The current is worked out anew each time this share of the capacity has gone.</summary>
    private const double StepShare = 0.005;

    private readonly double _fullV;
    private readonly double _kneeV;
    private readonly double _resistanceOhm;
    private readonly double _capacityAs;
    private readonly double _mostSpentShare;
    private readonly double _supplyV;

    /// <param name="mostSpentShare">It drains no further than this.</param>
    public Discharge(PackSpec pack, double lowV = UsualSupplyV, double mostSpentShare = 1)
    {
        _supplyV = Math.Clamp(lowV, LeastSupplyV, UsualSupplyV);
        var (cell, coldK) = (pack.Cell, Math.Max(0, CellSpec.RoomC - (pack.TemperatureC ?? CellSpec.RoomC)));
        (_fullV, _kneeV) = (pack.FullV, pack.Series * cell.NominalV);
        _resistanceOhm = cell.ResistanceOhm * pack.Series / pack.Parallel * Portable.Exp(Portable.Log(2) * coldK / DoublingK);
        _capacityAs = pack.Parallel * cell.CapacityAh * SecondsPerHour
            * Math.Max(LeastCapacityShare, 1 - cell.ColdLossPercentPerK / 100 * coldK);
        (SpentShare, _mostSpentShare) = (1 - pack.ChargePercent / 100, mostSpentShare);
    }

    /// <summary>Of the capacity at its temperature.</summary>
    public double SpentShare { get; private set; }

    public double OpenCircuitV => SpentShare <= KneeShare
        ? _fullV + (_kneeV - _fullV) * SpentShare / KneeShare
        : _kneeV * (1 - SpentShare) / (1 - KneeShare);

    /// <summary>The vehicle's own pack, at power-on.</summary>
    public static Discharge Of(Vehicle vehicle) =>
        vehicle.Battery.Pack is { } pack ? new(pack, vehicle.Battery.LowV) : StandInPack.For(vehicle);

    /// <summary>What loads of this power draw from a bus at this voltage.</summary>
    public double CurrentA(double powerW, double busV) => powerW / Math.Max(busV, _supplyV);

    /// <summary>The bus and its current, with loads of this power.</summary>
    public (double BusV, double CurrentA) Under(double powerW)
    {
        // V = E − R·P/V. With no root the pack cannot give that power at all, and the bus collapses.
        var openV = OpenCircuitV;
        var discriminant = openV * openV - 4 * _resistanceOhm * powerW;
        var busV = discriminant >= 0 ? (openV + Math.Sqrt(discriminant)) / 2 : 0;
        var currentA = CurrentA(powerW, busV);
        return busV >= _supplyV ? (busV, currentA)
            : openV > _resistanceOhm * currentA ? (openV - _resistanceOhm * currentA, currentA)
            : (0, openV > 0 ? openV / _resistanceOhm : 0);
    }

    public void Drain(double powerW, double forS)
    {
        while (forS > 0 && SpentShare < _mostSpentShare)
        {
            var sharePerS = Under(powerW).CurrentA / _capacityAs;
            var share = Math.Min(StepShare, sharePerS * forS);
            SpentShare = Math.Min(_mostSpentShare, SpentShare + share);
            forS = share < StepShare ? 0 : forS - share / sharePerS;
        }
    }
}
