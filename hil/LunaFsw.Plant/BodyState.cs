using LunaFsw.Maths;

namespace LunaFsw.Plant;

/// <summary>The truth about the vehicle: its centre of mass in the site frame, and its rate in body axes.</summary>
internal readonly record struct BodyState(Vec3 PositionM, Vec3 VelocityMps, Quat BodyToSite, Vec3 RateRadps, double MassKg);
