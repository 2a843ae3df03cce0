using System.Numerics;
using System.Runtime.CompilerServices;
using LunaFsw.Maths;
using LunaFsw.Missions.Toml;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Plant.Flaws;

namespace LunaFsw.Plant.Dynamics;

/// <summary>
/// The structure's ringing. An open valve loads each mode, x″ + 2ζωx′ + ω²x = ω²u, so each edge starts a decaying swing. The steps are
/// exact, and a sensor feels the changes of x and x′, so ringing sums to no velocity and moves no centre of mass.
/// </summary>
internal sealed class StructuralModes
{
    public const int Count = 6;

    /// <summary>Of all the valves together, over dispersed as-built sorties. At this rate the ringing has its stated RMS.</summary>
    public const double UsualEdgesPerS = 45;

    /// <summary>A swing that has decayed for this many time constants is below any sensor's last bit, and is ended.</summary>
    private const double QuietTimeConstants = 16;

    private readonly Mode[] _modes;

    /// <summary>By valve and then mode: plus or minus one.</summary>
    private readonly double[] _loads;
    private readonly int _ringSteps;
    private int _stepsLeft;
    private uint _open;

    private StructuralModes(Ringing ringing, int valveCount, FlawDice dice)
    {
        // One mode in each equal part of the band.
        var (lowHz, partHz) = (ringing.ModesHz.Low, (ringing.ModesHz.High - ringing.ModesHz.Low) / Count);
        var ratio = ringing.DampingPercent / 100;
        _ringSteps = (int)(QuietTimeConstants / (ratio * Math.Tau * lowHz * World.StepS)) + 1;
        var parts = Enumerable.Range(0, Count).Select(i => Spread.Between(lowHz + i * partHz, lowHz + (i + 1) * partHz));
        _modes = [.. parts.Select((hz, i) => new Mode(Math.Tau * dice.Size($"mode {i}", hz), ratio, _ringSteps))];
        _loads = [.. Enumerable.Range(0, valveCount * Count).Select(i => dice.Sign($"load {i}"))];
    }

    public bool IsRinging => _stepsLeft > 0;

    /// <returns>Null for a structure that does not ring.</returns>
    public static StructuralModes? For(Vehicle vehicle, FlawDraw flaws) =>
        flaws.Imus.Any(imu => imu.RingingRmsMps2 > 0 || imu.RingingRmsRadps > 0)
            ? new(vehicle.AsBuilt.Ringing, vehicle.ValveCount, flaws.Dice)
            : null;

    /// <summary>How each mode moves one place on the structure, so that each axis there rings with this RMS.</summary>
    public Motion[] ShapesAt(FlawDice place, double rmsMps2, double rmsRadps)
    {
        var (moves, turns) = (Shares("moves"), Shares("turns"));
        return [.. _modes.Select((mode, i) => new Motion(moves[i] * (rmsMps2 / mode.PushRms), turns[i] * (rmsRadps / mode.TurnRms)))];

        Vec3[] Shares(string name)
        {
            var stream = place.Stream(name);
            Vec3[] raw = [.. _modes.Select(_ => stream.NormalVector())];
            var (x, y, z) = raw.Aggregate(Vec3.Zero, (sum, share) => sum + share.Times(share));
            return [.. raw.Select(share => share.Over(new(Math.Sqrt(x), Math.Sqrt(y), Math.Sqrt(z))))];
        }
    }

    /// <summary>Advances one step.</summary>
    /// <param name="open">The valves themselves, which follow their coils late.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Advance(uint open)
    {
        if (open != _open)
        {
            Strike(open);
        }

        if (_stepsLeft > 0)
        {
            var ends = --_stepsLeft == 0;
            foreach (ref var mode in _modes.AsSpan())
            {
                mode.Advance(ends);
            }
        }
    }

    /// <summary>The last step's mean ringing at a place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Motion At(Motion[] shapes)
    {
        var (modes, force, rate) = (_modes, Vec3.Zero, Vec3.Zero);
        for (var i = 0; i < modes.Length; i++)
        {
            force += shapes[i].SpecificForceMps2 * modes[i].Push;
            rate += shapes[i].RateRadps * modes[i].Turn;
        }

        return new(force, rate);
    }

    private void Strike(uint open)
    {
        for (var edges = open ^ _open; edges != 0; edges &= edges - 1)
        {
            var valve = BitOperations.TrailingZeroCount(edges);
            var step = (open >> valve & 1) != 0 ? 1 : -1;
            for (var i = 0; i < Count; i++)
            {
                _modes[i].Strain -= step * _loads[valve * Count + i];
            }
        }

        (_open, _stepsLeft) = (open, _ringSteps);
    }

    private struct Mode
    {
        /// <summary>x − u, and x′/ω.</summary>
        public double Strain, Speed;

        /// <summary>Their changes over the last step, to which the mean rate and the mean acceleration are in proportion.</summary>
        public double Turn, Push;

        private readonly double _strainKept, _speedKept, _exchange;

        public Mode(double radps, double dampingRatio, int ringSteps)
        {
            var root = Math.Sqrt(1 - dampingRatio * dampingRatio);
            var (decay, angleRad) = (Portable.Exp(-dampingRatio * radps * World.StepS), root * radps * World.StepS);
            _exchange = decay * Portable.Sin(angleRad) / root;
            _strainKept = decay * Portable.Cos(angleRad) + dampingRatio * _exchange;
            _speedKept = decay * Portable.Cos(angleRad) - dampingRatio * _exchange;

            // Campbell's theorem: the mean square is the rate of edges times the energy of one.
            var (turns, pushes) = (0.0, 0.0);
            Strain = 1;
            for (var left = ringSteps; left >= 0; left--)
            {
                Advance(ends: left == 0);
                (turns, pushes) = (turns + Turn * Turn, pushes + Push * Push);
            }

            (TurnRms, PushRms) = (Math.Sqrt(turns * UsualEdgesPerS * World.StepS), Math.Sqrt(pushes * UsualEdgesPerS * World.StepS));
        }

        public double TurnRms { get; }

        public double PushRms { get; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Advance(bool ends)
        {
            var (strain, speed) = ends ? (0, 0) : (_strainKept * Strain + _exchange * Speed, _speedKept * Speed - _exchange * Strain);
            (Turn, Push, Strain, Speed) = (strain - Strain, speed - Speed, strain, speed);
        }
    }
}
