using LunaFsw.Flight.Estimation.Imus;
using LunaFsw.Flight.Estimation.Inertial;
using LunaFsw.Maths;

namespace LunaFsw.Flight.Estimation;

/// <summary>The little that a spare estimator needs of the last sound estimate, to go on from it in the air.</summary>
internal struct Checkpoint
{
    public VehicleState State;
    public Strapdown.Calibration Calibration;

    /// <summary>The state's pose is this far ahead of the IMUs'.</summary>
    public double PoseAgeS;

    /// <summary>What the second IMU reads more than the first.</summary>
    public ImuOffset.Fit ImuOffset;
    public int? OutvotedImu;

    public Gauge TankBar, BusV;
    public (double UpM, Vec3 Axis, double LegSpanM) Stance;
}
