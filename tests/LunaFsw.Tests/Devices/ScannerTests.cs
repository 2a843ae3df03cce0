using CsCheck;
using LunaFsw.Devices.Scanners;
using LunaFsw.Ground.Captures;
using LunaFsw.Maths;
using LunaFsw.Tests.Cli;
using static LunaFsw.Benchmarks.Streams.ScannerPackets;

namespace LunaFsw.Tests.Devices;

public sealed class ScannerTests
{
    [Theory]
    [InlineData(0, 9000, 0, -9.6593, -2.5770)]
    [InlineData(15, 18_000, -9.6593, 0.0211, 2.5770)]
    [InlineData(17, 35_990, 9.9985, -0.0189, 0.1738)]
    public void A_VLP_16_echo_has_its_lasers_elevation_and_its_moments_bearing(int echo, int bearing, double x, double y, double z)
    {
        var packet = Vlp16Packet(bearing, isDual: false);
        Put(packet, 4 + 3 * echo, 5000);

        Assert.InRange((Assert.Single(Decode(new Vlp16(), packet)) - new Vec3(x, y, z)).Length, 0, 2e-4);
    }

    [Fact]
    public void In_dual_mode_one_echo_is_one_point_and_two_are_two()
    {
        var packet = Vlp16Packet(0, isDual: true);
        Put(packet, 7, 1000);
        Put(packet, 107, 1000);
        Put(packet, 207, 3000);
        Put(packet, 307, 2000);

        Assert.Equal([2, 6, 4], Decode(new Vlp16(), packet).Select(point => Math.Round(point.Length, 3)));
    }

    [Fact]
    public void LD19_bearings_step_clockwise_across_north_and_a_zero_range_is_no_point()
    {
        var points = Decode(new Ld19(), Ld19Packet(35_500, 600, [.. Enumerable.Repeat(2000, 11), 0]));

        Assert.Equal(
            Enumerable.Range(0, 11).Select(echo => 5.0 - echo),
            points.Select(point => Math.Round(Math.Atan2(point.Y, point.X) * Units.DegPerRad, 6)));
        Assert.All(points, point => Assert.Equal(2, point.Length, 1e-9));
    }

    [Fact]
    public void Any_one_wrong_bit_spoils_an_LD19_packet_and_no_other() => Gen.Int[0, 47 * 8 - 1].Check(bit =>
    {
        byte[] good = Ld19Packet(100, 900, [.. Enumerable.Range(500, 12)]), bad = [.. good];
        bad[bit / 8] ^= (byte)(1 << bit % 8);

        Assert.Equal(24, Decode(new Ld19(), [.. good, .. bad, .. good]).Length);
    });

    [Fact]
    public void Packets_are_found_between_any_other_bytes_and_across_reads() => Gen.Byte.Array[0, 3000].Check(
        noise =>
        {
            var packet = Vlp16Packet(0, isDual: false);
            Put(packet, 4, 700);
            var whole = Enumerable.Repeat(noise.Concat(packet), 60).SelectMany(bytes => bytes);
            var capture = new Capture(new MemoryStream([.. whole, .. packet[..99]]));

            Assert.Equal(60, capture.PointsM(new Vlp16()).Count());
            Assert.Equal((60, 60 * noise.Length + 99), (capture.Packets, capture.SkippedBytes));
        },
        count: 20);

    [Fact]
    public void Decoding_allocates_nothing()
    {
        var (format, packet, pointsM) = (new Vlp16(), Vlp16Packet(0, isDual: true), new Vec3[384]);
        Put(packet, 4, 700);
        var before = GC.GetAllocatedBytesForCurrentThread();

        var (isPacket, count) = (format.IsPacket(packet), format.Decode(packet, pointsM));

        Assert.Equal((0, true, 1), (GC.GetAllocatedBytesForCurrentThread() - before, isPacket, count));
    }

    [Fact]
    public void Luna_decode_gives_CSV_and_names_what_it_cannot_use()
    {
        using var scratch = new ScratchFolder();
        var (ranges, scan) = (scratch.PathOf("ranges.bin"), scratch.PathOf("scan.bin"));
        File.WriteAllBytes(ranges, Convert.FromHexString("10" + "5959C8326400000010" + "595950460000000048"));
        File.WriteAllBytes(scan, Ld19Packet(9000, 9110, [1500, .. new int[11]]));

        Assert.Equal(
            new(0, "status,range_m\nvalid,130\nno-return,\n", $"warning: 1 bytes were in none of the 2 packets.{Environment.NewLine}"),
            LunaRun.Of("decode", "tf03", ranges));
        Assert.Equal(new(0, "x_m,y_m,z_m\n0,-1.5,0\n", ""), LunaRun.Of("decode", "ld19", scan));
        LunaRun.Of("decode", "vlp16", scan).AssertBadInput("holds no vlp16 packet");
        LunaRun.Of("decode", "vlp32", scan).AssertBadInput("vlp16");
        LunaRun.Of("decode", "ld19", scratch.Root).AssertBadInput("is a folder");
        LunaRun.Of("decode", "ld19", scratch.PathOf("none")).AssertBadInput("no such file");
    }

    private static Vec3[] Decode(IScannerFormat format, byte[] bytes) => [.. new Capture(new MemoryStream(bytes)).PointsM(format)];
}
