using System.Buffers.Binary;
using System.Globalization;
using System.Runtime.InteropServices;
using HydrantDispatch.Worker.Platform.Cli;
using Microsoft.Data.Sqlite;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;
using SQLitePCL;

namespace HydrantDispatch.Worker.Platform.Files;

/// <summary>
/// A GeoPackage: one table for each layer. Only stored values are read. A view, a virtual table or a computed column
/// would run the file's own SQL, which need never end.
/// </summary>
internal sealed class GeoPackage
{
    private const int ReadOnly = 4;

    private readonly SqliteConnection _database;
    private readonly Limits _limits;
    private readonly HashSet<string> _storedTables;
    private readonly GeoPackageGeoReader _shapes = new() { RepairRings = true };

    private GeoPackage(SqliteConnection database, Limits limits)
    {
        _database = database;
        _limits = limits;
        var names = Query("SELECT name FROM sqlite_master WHERE type = 'table' AND rootpage > 0");
        _storedTables = names.Select(row => Text(row[0])).ToHashSet(StringComparer.OrdinalIgnoreCase);
    }

    public static bool IsSqlite(ReadOnlySpan<byte> bytes) => bytes.StartsWith("SQLite format 3\0"u8);

    public static List<Table> Read(byte[] bytes, string place, Limits limits)
    {
        // A database in memory cannot have a write-ahead log, which these two bytes of the header would ask for.
        if (bytes.Length > 19)
        {
            (bytes[18], bytes[19]) = (1, 1);
        }

        var pinned = GCHandle.Alloc(bytes, GCHandleType.Pinned);
        try
        {
            using var database = new SqliteConnection("Data Source=:memory:");
            database.Open();
            raw.sqlite3_limit(database.Handle, raw.SQLITE_LIMIT_LENGTH, Limits.MostFeatureBytes);
            var start = pinned.AddrOfPinnedObject();
            var result = raw.sqlite3_deserialize(database.Handle, "main", start, bytes.Length, bytes.Length, ReadOnly);
            SqliteException.ThrowExceptionForRC(result, database.Handle);
            return new GeoPackage(database, limits).Layers(place);
        }
        catch (SqliteException error)
        {
            var cause =
                error.SqliteErrorCode == raw.SQLITE_TOOBIG
                    ? $"has a value larger than the limit of {Limits.MostFeatureBytes >> 20} MiB"
                    : $"is damaged or cut short: {error.Message}";
            throw new UserException($"{place}: the GeoPackage {cause}", error);
        }
        finally
        {
            pinned.Free();
        }
    }

    private static string Quoted(string name) => $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    private static string Text(object value) =>
        value is Array ? "" : Row.Clean(Convert.ToString(value, CultureInfo.InvariantCulture));

    /// <summary>The library follows collections within collections until the stack runs out.</summary>
    private static bool IsPlainShape(ReadOnlySpan<byte> blob)
    {
        const int HeaderBytes = 8;
        const int MultiPolygon = 6;
        ReadOnlySpan<int> envelopeBytes = [0, 32, 48, 48, 64, 0, 0, 0];
        var at = blob.Length > HeaderBytes ? HeaderBytes + envelopeBytes[(blob[3] >> 1) & 7] : blob.Length;
        if (blob.Length < at + 5)
        {
            return false;
        }

        var code = blob[(at + 1)..];
        var type =
            blob[at] == 0 ? BinaryPrimitives.ReadUInt32BigEndian(code) : BinaryPrimitives.ReadUInt32LittleEndian(code);
        return (type & 0xFFFF) % 1000 <= MultiPolygon;
    }

    private List<Table> Layers(string place)
    {
        if (!_storedTables.Contains("gpkg_contents"))
        {
            throw new UserException($"{place}: this is an SQLite database, but not a GeoPackage");
        }

        var geometries = Register("gpkg_geometry_columns");
        var systems = Register("gpkg_spatial_ref_sys");
        var names = Register("gpkg_contents")
            .Where(entry => entry["data_type"].Any(type => type is "features" or "attributes"))
            .SelectMany(entry => entry["table_name"])
            .Distinct()
            .ToLookup(_storedTables.Contains);

        Table Layer(string name)
        {
            var geometry = geometries.Find(entry =>
                entry["table_name"].Contains(name, StringComparer.OrdinalIgnoreCase)
            );
            var system = systems.Find(entry => geometry?["srs_id"].SequenceEqual(entry["srs_id"]) == true);
            return ReadTable(name, geometry?["column_name"].FirstOrDefault()) with { Crs = CrsOf(system) };
        }

        List<Table> layers = [.. names[true].Select(Layer)];
        var views = Words.Some(names[false].Select(Words.Quote));
        var unread = views.Length > 0 ? $"views are not read: {views}. Save each as a layer of its own" : null;
        return layers.Count > 0
            ? layers.ConvertAll(layer => layer.WithDoubt(unread))
            : throw new UserException($"{place}: {unread ?? "the GeoPackage has no layer of features"}");
    }

    private static Crs? CrsOf(ILookup<string, string>? system)
    {
        if (system is null)
        {
            return null;
        }

        var code = $"{system["organization"].FirstOrDefault()}:{system["organization_coordsys_id"].FirstOrDefault()}";
        var definition = system["definition"].FirstOrDefault() ?? "";
        return Crs.Parse(code) ?? (definition is "undefined" or "" ? null : Crs.FromWkt(definition));
    }

    /// <summary>One of the format's own tables, with each row's values by the names of their columns.</summary>
    private List<ILookup<string, string>> Register(string name)
    {
        if (!_storedTables.Contains(name))
        {
            return [];
        }

        var table = ReadTable(name, null);
        return
        [
            .. table.Rows.Select(row =>
                table.Header.Cells.Zip(row.Cells).ToLookup(cell => cell.First, cell => cell.Second)
            ),
        ];
    }

    private Table ReadTable(string name, string? shapeColumn)
    {
        var columns = Query($"PRAGMA table_info({Quoted(name)})").Select(column => $"{column[1]}").ToList();
        var shapeAt = columns.FindIndex(column => column.Equals(shapeColumn, StringComparison.OrdinalIgnoreCase));
        _limits.CheckRows((long)Query($"SELECT count(*) FROM {Quoted(name)}").First()[0]);

        var rows = new List<Row>();
        foreach (var values in Query($"SELECT {string.Join(", ", columns.Select(Quoted))} FROM {Quoted(name)}"))
        {
            _limits.Count(values.Length);
            _limits.CountText(values.Sum(value => (value as string)?.Length ?? (value as byte[])?.Length ?? 0));
            var shape = shapeAt < 0 ? null : ShapeOf(values[shapeAt] as byte[]);
            rows.Add(new Row(rows.Count + 1, Array.ConvertAll(values, Text)) { Shape = shape });
        }

        return new Table("GeoPackage", new Row(0, [.. columns.Select(Row.Clean)]), rows) { Name = name };
    }

    private Geometry? ShapeOf(byte[]? blob)
    {
        try
        {
            return IsPlainShape(blob) && _shapes.Read(blob) is { IsEmpty: false } shape ? shape : null;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // On a damaged shape the library throws whatever it trips over. The row is reported as having none.
            return null;
        }
    }

    private IEnumerable<object[]> Query(string sql)
    {
        using var command = _database.CreateCommand();
        command.CommandText = sql;
        using var reader = command.ExecuteReader();
        while (reader.Read())
        {
            var values = new object[reader.FieldCount];
            reader.GetValues(values);
            yield return values;
        }
    }
}
