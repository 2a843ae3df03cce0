using System.Runtime.CompilerServices;
using LunaFsw.Flight.Estimation.Ekf;
using LunaFsw.Maths;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Estimation.Imus;

/// <summary>The last five seconds of two IMUs, in blocks of 10 ms: whether they disagree, and what that has done to the estimate.</summary>
internal sealed class PairHistory(ImuOffset offset)
{
    /// <summary>A power of two, and longer than the slowest disagreement that is found takes to show.</summary>
    private const int Blocks = 512;

    /// <summary>The skew is learnt from so many blocks at once, as they grow too old to hold a fault that is not yet found.</summary>
    private const int LessonBlocks = 8;

    /// <summary>Longer than a clipped or a repeated sample is let through.</summary>
    private const int LastGaspBlocks = 3;

    // What healthy IMUs may differ by, beyond what was learnt. Each is at least twice what a flawed build shows.
    private const double DriftRadps = 0.15 * Units.RadPerDeg, DriftMps2 = 0.1;
    private const double LeastTurnRad = 0.1 * Units.RadPerDeg, LeastPushMps = 0.15;
    private const double SkewShare = 0.05, DelayS = 0.006, ApartM = 0.5;

    /// <summary>Ringing integrates to its size over 2π times its frequency. This allows eight sigma of that at 80 Hz.</summary>
    private const double RingingS = 0.016;

    private const int ShortestBlocks = 10;

    /// <summary>Running totals, so that any window is one subtraction.</summary>
    private readonly (PairSums Total, Quat BodyToSite)[] _blocks = new (PairSums, Quat)[Blocks];
    private long _count;

    /// <summary>So many of the blocks are taken to be healthy, and have been learnt from.</summary>
    private long _trusted;

    private static ReadOnlySpan<int> WindowBlocks => [ShortestBlocks, 30, 100, 400];

    public void Clear() => (_count, _trusted, _blocks[0].Total) = (0, 0, default);

    public void Add(in PairSums block, Quat bodyToSite, bool isStill)
    {
        var total = Before(0).Total + block;
        _blocks[++_count % Blocks] = (total, bodyToSite);
        if (isStill)
        {
            offset.LearnAtRest(block);
            _trusted = _count;
        }

        Trust(Blocks - 1 - LessonBlocks);
    }

    /// <summary>One IMU has fallen silent, so all but its last gasp was healthy.</summary>
    public void TrustAllButTheEnd() => Trust(LastGaspBlocks);

    /// <param name="mayBeStruck">A blow to the legs reaches two accelerometers differently, and may clip one.</param>
    /// <returns>Null while they agree.</returns>
    public Disagreement? Judge(in Vibration vibration, bool mayBeStruck)
    {
        foreach (var blocks in WindowBlocks)
        {
            // The long windows change slowly.
            if (_count <= blocks || (blocks > ShortestBlocks && _count % ShortestBlocks != 0))
            {
                break;
            }

            var sums = Before(0).Total - Before(blocks).Total;
            var gap = offset.Unexplained(sums);
            if (gap.Rate.LengthSquared < LeastTurnRad * LeastTurnRad && gap.Force.LengthSquared < LeastPushMps * LeastPushMps)
            {
                continue;
            }

            var (newest, oldest, turnRad) = (Block(0), Block(blocks), sums.Mean.Rate.Length);
            var change = newest.Mean * (1 / newest.SpanS) - oldest.Mean * (1 / oldest.SpanS);
            var mostTurnRad = LeastTurnRad + DriftRadps * sums.SpanS + SkewShare * turnRad + DelayS * change.Rate.Length
                + RingingS * vibration.RateRadps;
            if (gap.Rate.Length > mostTurnRad)
            {
                return new(IsOfGyros: true, gap.Rate / sums.SpanS);
            }

            var mostPushMps = LeastPushMps + DriftMps2 * sums.SpanS + SkewShare * sums.Mean.Force.Length + DelayS * change.Force.Length
                + ApartM * (change.Rate.Length + turnRad * turnRad / sums.SpanS) + RingingS * vibration.ForceMps2;
            if (!mayBeStruck && gap.Force.Length > mostPushMps)
            {
                return new(IsOfGyros: false, gap.Force / sums.SpanS);
            }
        }

        return null;
    }

    /// <summary>How the estimate would differ now, had the untrusted blocks come from the second IMU and not the first.</summary>
    public StateVector SecondLessFirst()
    {
        Vec3 turnRad = default, velocityMps = default, positionM = default;
        for (var age = (int)(_count - _trusted) - 1; age >= 0; age--)
        {
            var (block, bodyToSite) = (Block(age), Before(age).BodyToSite);
            var gap = offset.Unexplained(block);
            turnRad += bodyToSite.Rotate(gap.Rate);
            velocityMps += bodyToSite.Rotate(gap.Force) + turnRad.Cross(bodyToSite.Rotate(block.Mean.Force));
            positionM += velocityMps * block.SpanS;
        }

        StateVector difference = default;
        difference.SetBlock(State.Attitude, turnRad);
        difference.SetBlock(State.Velocity, velocityMps);
        difference.SetBlock(State.Position, positionM);
        return difference;
    }

    private void Trust(int allButBlocks)
    {
        for (; _count - _trusted >= allButBlocks + LessonBlocks; _trusted += LessonBlocks)
        {
            offset.LearnInFlight(_blocks[(_trusted + LessonBlocks) % Blocks].Total - _blocks[_trusted % Blocks].Total);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref readonly (PairSums Total, Quat BodyToSite) Before(int age) => ref _blocks[_count - age & Blocks - 1];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private PairSums Block(int age) => Before(age).Total - Before(age + 1).Total;
}

/// <param name="Gap">The second less the first, as a mean over the window that showed it, in rad/s or in m/s².</param>
internal readonly record struct Disagreement(bool IsOfGyros, Vec3 Gap);
