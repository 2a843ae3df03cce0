using LunaFsw.Simulation.Output;
using LunaFsw.Simulation.Results;

namespace LunaFsw.Tests.Cli;

public sealed class OutputTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("acs-1 é", "acs-1 é")]
    [InlineData("a,b", "\"a,b\"")]
    [InlineData("a;=1", "\"a;=1\"")]
    [InlineData("a\"b\n", "\"a\"\"b\n\"")]
    [InlineData("=1+1", "'=1+1")]
    [InlineData(" @A1", "' @A1")]
    [InlineData("-x", "'-x")]
    [InlineData("+SUM(1,2)", "\"'+SUM(1,2)\"")]
    public void A_name_in_a_csv_file_stays_text(string name, string field) => Assert.Equal(field, Csv.Text(name));

    [Fact]
    public void A_truth_row_follows_the_header()
    {
        using var file = new StringWriter();
        var row = new TruthRow(0.07, new(1234.5678912, -1e-9, 3), new(4, 5, 6), new(0.1, 0.2, 0.3, 0.4), new(7, 8, 9), 15, true);

        TruthCsv.Write(file, [row]);

        Assert.Equal(
            "t_s,east_m,north_m,up_m,v_east_mps,v_north_mps,v_up_mps,qw,qx,qy,qz,mass_kg,rate_x_radps,rate_y_radps,rate_z_radps,"
                + "contact\n0.07,1234.567891,0,3,4,5,6,0.1,0.2,0.3,0.4,15,7,8,9,1\n",
            file.ToString());
    }

    [Fact]
    public void Valve_edges_are_written_by_name()
    {
        using var file = new StringWriter();
        var vehicle = Examples.ReferenceSortie.Vehicle;

        ValvesCsv.Write(file, vehicle, [new(-0.1, vehicle.IsolationIndex, true), new(0.021, vehicle.MainIndex, false)]);

        Assert.Equal("t_s,valve,open\n-0.1,isolation,1\n0.021,main,0\n", file.ToString());
    }

    [Fact]
    public void Runs_at_once_each_get_a_new_folder()
    {
        scratch.Write("hop", "a file in the way");
        var paths = new string[8];

        Parallel.For(0, paths.Length, i => paths[i] = OutputFolder.NextFree(scratch.PathOf("hop"), ["a"]).Path);

        Assert.Equal(Enumerable.Range(2, paths.Length).Select(n => scratch.PathOf($"hop-{n}")), paths.Order());
        Assert.Equal("a file in the way", scratch.Read("hop"));
    }

    [Fact]
    public void A_failed_write_leaves_the_earlier_files_and_no_drafts()
    {
        scratch.Write("a", "earlier");
        using (var folder = OutputFolder.At(scratch.Root, ["a", "b"]))
        {
            folder.Write("a", file => file.Write("later"));
            var failure = Assert.Throws<OutputException>(() => folder.Write("b", _ => throw new IOException("No space left")));
            Assert.Contains("No space left", failure.Message);
        }

        Assert.Equal([scratch.PathOf("a")], Directory.GetFileSystemEntries(scratch.Root));
        Assert.Equal("earlier", scratch.Read("a"));
    }

    [Fact]
    public void A_folder_in_a_files_place_is_found_on_opening()
    {
        Directory.CreateDirectory(scratch.PathOf("a"));

        Assert.Throws<OutputException>(() => OutputFolder.At(scratch.Root, ["a"]));
    }
}
