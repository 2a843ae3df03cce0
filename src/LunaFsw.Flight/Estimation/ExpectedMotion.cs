using LunaFsw.Maths;

namespace LunaFsw.Flight.Estimation;

/// <summary>What the thrusters should be doing to the vehicle, in body axes. It stands in for a lost IMU sample.</summary>
internal readonly record struct ExpectedMotion(Vec3 SpecificForceMps2, Vec3 AngularAccelRadps2);
