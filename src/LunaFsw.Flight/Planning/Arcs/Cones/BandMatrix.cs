namespace LunaFsw.Flight.Planning.Arcs.Cones;

/// <summary>A symmetric positive matrix that is zero beyond a band, with its L·D·Lᵀ factors in the same place.</summary>
internal sealed class BandMatrix(int mostRows, int band)
{
    /// <summary>A pivot that rounding has eaten down to this share drops its variable from the step.</summary>
    private const double LeastPivotShare = 1e-15;

    // Row i holds columns i − band to i, so that column j is at i·band + band + j.
    private readonly double[] _cells = new double[mostRows * (band + 1)];
    private readonly double[] _scaled = new double[band];
    private int _rows;

    public void Clear(int rows)
    {
        _rows = rows;
        _cells.AsSpan(0, rows * (band + 1)).Clear();
    }

    /// <summary>Adds to a cell and to its mirror image.</summary>
    public void Add(int i, int j, double value) => _cells[Math.Max(i, j) * band + band + Math.Min(i, j)] += value;

    /// <summary>Leaves L under the diagonal, and 1/D on it.</summary>
    public void Factor()
    {
        for (var i = 0; i < _rows; i++)
        {
            var first = Math.Max(0, i - band);
            var row = Row(i, first, i - first);
            ref var diagonal = ref _cells[i * band + band + i];
            var pivot = diagonal;
            for (var k = 0; k < row.Length; k++)
            {
                var j = first + k;
                _scaled[k] = row[k] - Lists.Dot(_scaled.AsSpan(0, k), Row(j, first, k));
                row[k] = _scaled[k] * _cells[j * band + band + j];
                pivot -= row[k] * _scaled[k];
            }

            diagonal = pivot > LeastPivotShare * diagonal ? 1 / pivot : 0;
        }
    }

    public void SolveInPlace(Span<double> x)
    {
        for (var i = 0; i < _rows; i++)
        {
            var first = Math.Max(0, i - band);
            x[i] -= Lists.Dot(Row(i, first, i - first), x[first..i]);
        }

        for (var i = 0; i < _rows; i++)
        {
            x[i] *= _cells[i * band + band + i];
        }

        for (var i = _rows - 1; i > 0; i--)
        {
            var first = Math.Max(0, i - band);
            Lists.Add(x[first..i], Row(i, first, i - first), -x[i]);
        }
    }

    private Span<double> Row(int i, int firstColumn, int count) => _cells.AsSpan(i * band + band + firstColumn, count);
}
