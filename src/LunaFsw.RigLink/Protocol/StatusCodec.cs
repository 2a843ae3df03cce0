using LunaFsw.Signals;

namespace LunaFsw.RigLink.Protocol;

internal static class StatusCodec
{
    public static void Write(ref WireWriter body, in FlightStatus status)
    {
        body.U8((byte)status.Mode);
        body.U8((byte)status.ThrustMode);
        body.U8((byte)status.Response);
        body.I64(status.TimeUs);
        body.U32((uint)status.Leg);
        body.U32((uint)status.Conditions);
        body.Vector(status.TargetM);
        body.Vector(status.PositionM);
        body.Vector(status.VelocityMps);
        body.F64(status.BodyToSite.W);
        body.Vector(new(status.BodyToSite.X, status.BodyToSite.Y, status.BodyToSite.Z));
        body.Vector(status.RateRadps);
        body.Vector(status.PositionSigmaM);
        body.Vector(status.VelocitySigmaMps);
        body.Vector(status.AttitudeSigmaRad);
        body.F64(status.HeightAboveGroundM);
        body.F64(status.MassKg);
        body.F64(status.MainThrustN);
        body.F64(status.Duty);
        body.Vector(status.ThrustAxis);
    }

    public static FlightStatus Read(ref WireReader body) => new()
    {
        Mode = (FlightMode)body.U8(),
        ThrustMode = (ThrustMode)body.U8(),
        Response = (Response)body.U8(),
        TimeUs = body.I64(),
        Leg = (int)body.U32(),
        Conditions = body.U32(),
        TargetM = body.Vector(),
        PositionM = body.Vector(),
        VelocityMps = body.Vector(),
        BodyToSite = new(body.F64(), body.F64(), body.F64(), body.F64()),
        RateRadps = body.Vector(),
        PositionSigmaM = body.Vector(),
        VelocitySigmaMps = body.Vector(),
        AttitudeSigmaRad = body.Vector(),
        HeightAboveGroundM = body.F64(),
        MassKg = body.F64(),
        MainThrustN = body.F64(),
        Duty = body.F64(),
        ThrustAxis = body.Vector(),
    };
}
