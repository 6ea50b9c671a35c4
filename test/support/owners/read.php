<?php
function pairs(array $data, string $prefix): array
{
    $pairs = [];
    foreach ($data as $key => $value) {
        $name = $prefix . $key;
        if (!is_array($value)) $pairs[] = [$name, $value];
        elseif (array_is_list($value)) foreach ($value as $element) $pairs[] = [$name, $element];
        else array_push($pairs, ...pairs($value, "$name."));
    }
    return $pairs;
}

$mode = $argv[1] === 'raw' ? INI_SCANNER_RAW : INI_SCANNER_NORMAL;
echo json_encode(array_map(function (string $text) use ($mode) {
    $data = @parse_ini_string($text, true, $mode);
    return $data === false ? null : pairs($data, '');
}, json_decode(stream_get_contents(STDIN))));
