import { ini, json, npmIni, toml } from 'optlayer';
import { configparser, gitConfig, phpIni, properties, systemd } from 'optlayer/dialects';

const TOML = [
  `# A service
name = "web \\u00e9\\t\\"x\\"" # its name
port = 8_080
tags = ["a", 'b', """c"""]

[db]
host = 'C:\\data'
size = 0x1f

[labels]
team = """
one \\
  two"""
"a.b" = '''it's'''

[[server]]
host = "a"
[[server]]
host = "b"
`,
  `db = { host = "h", size = 2 }
labels.team = "t"
server = [{ host = "a" }, { host = "b" },]
tags = [
  "a", # first
  "b",
]
[data]
when = 1979-05-27T07:32:00Z
day = 1979-05-27
rows = [[1, 2.5e3], ["x", true], [], [{ a.b = -inf }, 1]]
`,
];

const INI = `; A service
name = web site
port: 80
tags[] = a
tags[] = "b c"

[db] ; the store
host = a#b
size = 3

[labels]
team = \`x\`
`;

const JSON_TEXTS = [
  `{
  "name": "web \\u00e9\\n",
  "port": 80,
  "tags": ["a", "b"],
  "db": { "host": "h", "size": 2 },
  "labels": {},
  "server": [{ "host": "a" }, { "host": "b" }],
  "data": { "rows": [[1, -2.5e3], [true, { "a": "b" }], []] }
}
`,
  '{"name":"a",/* note */"db":{"size":1,},// more\n"labels":{"team":"t"}}',
];

const SECTIONS = '# A service\n[db]\nhost = h\nsize = 3\n\n[labels]\n; who\nteam = a b\n';

const DIALECT = { comment: '%', valueSeparator: ':', arrayDelimiter: ';', parentSeparator: '/' };

/** Each format with valid files of it. `peer` names the parser that it must agree with. */
export const KINDS = [
  { name: 'toml', format: toml(), seeds: TOML, peer: 'toml', isScanned: true },
  { name: 'strict', format: toml({ strict: true }), seeds: TOML, peer: 'toml', isScanned: true },
  { name: 'ini', format: ini(), seeds: [INI, SECTIONS], isScanned: true },
  { name: 'json', format: json(), seeds: JSON_TEXTS, peer: 'json', isScanned: true },
  {
    name: 'dialect',
    format: toml(DIALECT),
    seeds: ['% A service\nname: "web"\ntags: ["a"; "b"]\ndb/size: 3\n[labels]\nteam: t\n'],
    isScanned: true,
  },
  { name: 'npm', format: npmIni(), seeds: [`name=web\ntags[]=a\ntags[]=b\n${SECTIONS}`] },
  { name: 'configparser', format: configparser(), seeds: [`${SECTIONS}more: one\n  two\n`] },
  { name: 'git', format: gitConfig(), seeds: [`${SECTIONS}\tmore = "a\\tb" \\\n c ; note\n`] },
  { name: 'systemd', format: systemd(), seeds: [`${SECTIONS}more=a \\\n  b\n`] },
  { name: 'php', format: phpIni(), seeds: ['name = "web"\ntags[] = a\n[db]\nhost = \'h\' ; x\n'] },
  {
    name: 'properties',
    format: properties(),
    seeds: ['! A service\nname web\ndb.host = h\\u00e9\ndb.size:3\nlabels.team = a \\\n  b\n'],
  },
];
