using System.Numerics;
using System.Runtime.CompilerServices;
using LunaFsw.Maths;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Signals;

namespace LunaFsw.Telemetry.Dictionary;

/// <summary>
/// A fingerprint of the core's state after a frame. It finds accidents, not forgeries. Every stored log holds such digests, so
/// what goes in, and in what order, is fixed for good. Replay compares later fields and events wherever they are logged.
/// </summary>
internal static class StateDigest
{
    /// <summary>Odd, so each step can be undone: a change to any one value always changes the digest.</summary>
    private const ulong Multiplier = 0x9E3779B97F4A7C15;

    private const EventKind LastKind = EventKind.JetsChecked;

    public static ulong Of(ReadOnlySpan<FlightEvent> events)
    {
        ulong digest = 0;
        foreach (var (timeUs, kind, subject, value) in events)
        {
            digest = kind <= LastKind ? digest.Mix(timeUs).Mix((long)kind).Mix(subject).Mix(value) : digest;
        }

        return digest;
    }

    /// <param name="events">The digest of the frame's events.</param>
    public static ulong Of(in FlightStatus s, ulong events) => events
        .Mix(s.TimeUs).Mix(s.PositionM).Mix(s.VelocityMps).Mix(s.BodyToSite.W).Mix(s.BodyToSite.Vector).Mix(s.RateRadps)
        .Mix(s.PositionSigmaM).Mix(s.VelocitySigmaMps).Mix(s.AttitudeSigmaRad).Mix(s.HeightAboveGroundM).Mix(s.MassKg).Mix(s.MainThrustN)
        .Mix(s.TimeUs).Mix((long)s.Mode).Mix((long)s.ThrustMode).Mix(s.Leg).Mix(s.TargetM).Mix(s.Duty).Mix(s.ThrustAxis)
        .Mix(s.TimeUs).Mix((long)s.Response).Mix((long)s.Conditions);

    /// <summary>With the outputs of whatever payload the vehicle has.</summary>
    public static ulong Of(in FlightStatus status, ulong events, in PayloadOutputs payload, Vehicle vehicle)
    {
        var (digest, (timeUs, camera, map)) = (Of(status, events), payload);
        if (vehicle.Scanner is not null)
        {
            digest = digest.Mix(timeUs).Mix(map.MapPoints).Mix(map.MatchedPoints).Mix(map.ObservedDirections).Mix(map.ResidualM);
        }

        return vehicle.Camera is null ? digest : digest.Mix(timeUs).Mix(camera.Picture).Mix(camera.IsLit ? 1 : 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Mix(this ulong digest, long value) => BitOperations.RotateLeft((digest ^ (ulong)value) * Multiplier, 29);

    /// <summary>Every NaN counts the same, since x86-64 and ARM64 give one opposite signs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(this ulong digest, double value) =>
        digest.Mix(double.IsNaN(value) ? -1 : BitConverter.DoubleToInt64Bits(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(this ulong digest, Vec3 value) => digest.Mix(value.X).Mix(value.Y).Mix(value.Z);
}
