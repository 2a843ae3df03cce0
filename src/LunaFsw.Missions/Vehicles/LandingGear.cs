namespace LunaFsw.Missions.Vehicles;

/// <summary>Four feet at the corners of a square of side <paramref name="SpanM"/>, below the centre of mass.</summary>
internal sealed record Legs(double FootZM, double SpanM);

/// <summary>Past any of these at first contact, the flight has crashed.</summary>
internal sealed record TouchdownLimits(double VerticalMps, double HorizontalMps, double TiltDeg);
