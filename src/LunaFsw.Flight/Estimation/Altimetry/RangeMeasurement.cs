using LunaFsw.Flight.Estimation.Ekf;
using LunaFsw.Maths;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Estimation.Altimetry;

internal enum Echo
{
    /// <summary>Too few frames to judge.</summary>
    Silent,
    NoReturn,

    /// <summary>Frames that are frozen, or scattered as no ground would scatter them.</summary>
    Nonsense,
    Steady,
}

/// <summary>What the altimeter saw between two steps of the filter. The numbers hold only for a steady echo.</summary>
/// <param name="GroundUpM">The <c>up</c> of a vehicle standing where the beam fell, if the estimated pose is right.</param>
/// <param name="BeamM">From the footprint to the vehicle.</param>
internal readonly record struct RangeMeasurement(Echo Echo, double GroundUpM = 0, double Variance = 0, Vec3 BeamM = default)
{
    /// <summary>What made it nonsense.</summary>
    public LimitCheck Misfit { get; init; }

    /// <summary>The greatest change of the ground's height from one echo to the next.</summary>
    public double JumpM { get; init; }

    /// <summary>How fast the footprint was rising, by the estimate. A wrong delay turns that into a wrong height.</summary>
    public double RiseMps { get; init; }

    /// <summary>The engine was blowing dust through the beam, so the height is rough, and proves nothing against the altimeter.</summary>
    public bool IsDusty { get; init; }

    /// <summary>How the errors of the pose add up to an error of <see cref="GroundUpM"/>.</summary>
    public StateVector PoseWeights()
    {
        StateVector weights = default;
        (weights[State.Up], weights[State.AltimeterDelay]) = (1, -RiseMps);
        weights.SetBlock(State.Attitude, Vec3.UnitZ.Cross(BeamM));
        return weights;
    }
}
