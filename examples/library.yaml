# A synthetic library, with popularity by Zipf's law: rondo catalog examples/library.yaml --habits typical --capacity
titles: 20
length: 90min
bitrate: 4Mb/s
link: 100Mb/s
wait: 10s
