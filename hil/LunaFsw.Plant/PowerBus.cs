using System.Numerics;
using System.Runtime.CompilerServices;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Power;

namespace LunaFsw.Plant;

/// <summary>The battery and its loads. In a set of lines, bit i is valve i, and the bit after the valves' is the LED.</summary>
internal sealed class PowerBus(Vehicle vehicle)
{
    /// <summary>The charge is brought up to date this often and at each edge, which leaves most steps nothing to do.</summary>
    private const int LongestHoldMs = 100;

    private readonly Discharge _pack = Discharge.Of(vehicle);
    private readonly uint _main = 1u << vehicle.MainIndex;
    private readonly uint _isolation = 1u << vehicle.IsolationIndex;
    private readonly uint _led = 1u << vehicle.ValveCount;
    private uint _heldLines;
    private int _heldMs;

    /// <summary>Advances one millisecond.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Advance(uint lines)
    {
        if (lines != _heldLines || _heldMs == LongestHoldMs)
        {
            _pack.Drain(PowerW(_heldLines), _heldMs * World.StepS);
            (_heldLines, _heldMs) = (lines, 0);
        }

        _heldMs++;
    }

    /// <param name="forcedV">Of a fault, whatever the pack holds.</param>
    public (double BusV, double CurrentA) Read(uint lines, double? forcedV) =>
        forcedV is { } busV ? (busV, _pack.CurrentA(PowerW(lines), busV)) : _pack.Under(PowerW(lines));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private double PowerW(uint lines) => vehicle.Loads.FromBatteryW(
        isLedLit: (lines & _led) != 0,
        main: BitOperations.PopCount(lines & _main),
        isolation: BitOperations.PopCount(lines & _isolation),
        jets: BitOperations.PopCount(lines & ~(_main | _isolation | _led)));
}
