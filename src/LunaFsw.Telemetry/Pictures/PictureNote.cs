using LunaFsw.Maths;

namespace LunaFsw.Telemetry.Pictures;

/// <summary>When and where a picture was taken, as the flight software estimated at the middle of its exposure.</summary>
/// <param name="Number">From 1.</param>
/// <param name="Waypoint">From 1; 0 for a picture taken on the way.</param>
/// <param name="TimeUs">Since power-on.</param>
/// <param name="TimeS">From the launch command.</param>
internal readonly record struct PictureNote(int Number, int Waypoint, long TimeUs, double TimeS, Vec3 PositionM, Quat BodyToSite);
